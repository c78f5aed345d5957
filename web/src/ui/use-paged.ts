import { useState } from "preact/hooks";
import { type Loaded, useLoaded } from "./use-loaded";

const PAGE_SIZE = 25;

export interface PageQuery {
  limit: number;
  after?: string;
}

interface ListPage<Item> {
  items: Item[];
  next?: string | null;
}

export interface Paged<Item> extends Loaded<Item[]> {
  /** Missing on the last page. */
  more?(): Promise<void>;
  /** Changes what is shown without losing the pages loaded so far. */
  edit(change: (items: Item[]) => Item[]): void;
}

/** Like `useLoaded`, for a list that comes a page at a time. Loading again returns to the first page. */
export function usePaged<Item>(
  key: string,
  load: (query: PageQuery) => Promise<ListPage<Item>>,
  revision?: unknown,
): Paged<Item> {
  const { data: first, problem, retry } = useLoaded(key, () => load({ limit: PAGE_SIZE }), revision);
  const [grown, setGrown] = useState<{ from: ListPage<Item>; list: ListPage<Item> } | null>(null);
  const current = (state: typeof grown) => (state?.from === first ? state?.list : first);
  const after = current(grown)?.next;

  function update(change: (list: ListPage<Item>) => ListPage<Item>) {
    if (first) setGrown((state) => ({ from: first, list: change(current(state) ?? first) }));
  }

  async function more(after: string) {
    const page = await load({ limit: PAGE_SIZE, after });
    update(({ items }) => ({ items: [...items, ...page.items], next: page.next }));
  }

  return {
    data: current(grown)?.items,
    problem,
    retry,
    more: after ? () => more(after) : undefined,
    edit: (change) => update((list) => ({ ...list, items: change(list.items) })),
  };
}
