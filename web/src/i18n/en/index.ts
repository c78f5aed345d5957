import { account } from "./account";
import { common } from "./common";
import { hardware } from "./hardware";
import { location } from "./location";
import { parties } from "./parties";
import { stats } from "./stats";

/** Every user-visible string. British English, for its 24-hour times and day-first dates. */
export const en = { locale: "en-GB", ...common, ...account, ...location, ...parties, ...hardware, ...stats };
