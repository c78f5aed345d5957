import { translated } from "../../i18n";
import { en } from "./en";
import { it } from "./it";
import { zhHans } from "./zh-Hans";

export const w = translated({ en, it, "zh-Hans": zhHans });
