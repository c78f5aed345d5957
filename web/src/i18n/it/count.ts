import { counter } from "../count";

export const count = counter("it-IT");
