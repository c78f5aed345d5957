import type { ComponentChildren, VNode } from "preact";
import { t } from "../i18n";
import { Button } from "./Button";
import { List } from "./List";
import { Failure, Loading } from "./States";
import type { Paged } from "./use-paged";

interface PagedListProps<Item> {
  list: Paged<Item>;
  empty?: ComponentChildren;
  children(item: Item): VNode;
}

export function PagedList<Item>({ list, empty, children: row }: PagedListProps<Item>) {
  if (list.problem) return <Failure message={list.problem.message} onRetry={list.retry} />;
  if (!list.data) return <Loading />;
  if (list.data.length === 0) return <>{empty}</>;
  return (
    <>
      <List>{list.data.map((item) => row(item))}</List>
      {list.more && (
        <Button tone="quiet" onClick={list.more}>
          {t.common.showMore}
        </Button>
      )}
    </>
  );
}
