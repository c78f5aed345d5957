import { signal } from "@preact/signals";
import type { Fix } from "../api/types";
import type { Stored } from "../session/stored";

/** Nearly three hours of moving, in well under a megabyte of web storage. */
export const MAX_QUEUED_FIXES = 5_000;

/** Fixes that the server has not acknowledged. Each change starts from storage, which tabs share. */
export class FixQueue {
  readonly size = signal(0);
  readonly #stored: Stored<Fix[]>;
  readonly #capacity: number;

  constructor(stored: Stored<Fix[]>, capacity = MAX_QUEUED_FIXES) {
    this.#stored = stored;
    this.#capacity = capacity;
    this.size.value = this.all().length;
  }

  /** Oldest first. */
  all(): Fix[] {
    const fixes = this.#stored.read();
    return Array.isArray(fixes) ? fixes : [];
  }

  /** When full, the oldest fix makes room. */
  add(fix: Fix): void {
    this.#save([...this.all(), fix].slice(-this.#capacity));
  }

  remove(delivered: Fix[]): void {
    const times = new Set(delivered.map((fix) => fix.at));
    this.#save(this.all().filter((fix) => !times.has(fix.at)));
  }

  clear(): void {
    this.#save([]);
  }

  #save(fixes: Fix[]): void {
    this.#stored.write(fixes.length > 0 ? fixes : null);
    this.size.value = fixes.length;
  }
}
