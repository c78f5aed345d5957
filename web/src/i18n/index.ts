import { en } from "./en";

/** The shape that every translation has. */
export type Messages = typeof en;

export const t: Messages = en;
