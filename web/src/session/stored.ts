/** One JSON value in web storage. Where storage is blocked or full, it lasts until the page closes. */
export class Stored<T> {
  readonly #storage: () => Storage;
  readonly #key: string;
  #unsaved: { value: T | null } | null = null;

  /** Takes a function because merely naming `localStorage` throws where it is blocked. */
  constructor(storage: () => Storage, key: string) {
    this.#storage = storage;
    this.#key = `waymeet.${key}`;
  }

  read(): T | null {
    if (this.#unsaved) return this.#unsaved.value;
    try {
      return JSON.parse(this.#storage().getItem(this.#key) ?? "null");
    } catch {
      return null;
    }
  }

  write(value: T | null): void {
    try {
      if (value === null) this.#storage().removeItem(this.#key);
      else this.#storage().setItem(this.#key, JSON.stringify(value));
      this.#unsaved = null;
    } catch {
      this.#unsaved = { value };
    }
  }
}
