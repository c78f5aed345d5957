import type { Messages } from "..";
import { account } from "./account";
import { admin } from "./admin";
import { buses } from "./buses";
import { common } from "./common";
import { dispatch } from "./dispatch";
import { hardware } from "./hardware";
import { journeys } from "./journeys";
import { liveCity } from "./live-city";
import { location } from "./location";
import { notices } from "./notices";
import { parking } from "./parking";
import { parties } from "./parties";
import { privacy } from "./privacy";
import { refusals } from "./refusals";
import { signIn } from "./sign-in";
import { stats } from "./stats";
import { travel } from "./travel";

/** Model-written, and not checked by a native speaker. */
export const zhHans: Messages = {
  language: "zh-Hans",
  locale: "zh-Hans-CN",
  ...common,
  ...refusals,
  ...signIn,
  ...account,
  ...privacy,
  ...notices,
  ...admin,
  ...location,
  ...parties,
  ...hardware,
  ...stats,
  ...journeys,
  ...travel,
  ...liveCity,
  ...parking,
  ...buses,
  ...dispatch,
};
