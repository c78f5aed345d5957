import { counter } from "../count";

export const count = counter("en-GB");
