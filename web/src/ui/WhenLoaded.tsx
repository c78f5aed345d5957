import type { ComponentChildren } from "preact";
import { Failure, Loading, Notice } from "./States";
import type { Loaded } from "./use-loaded";

/** What was loaded, or why it is not there. Data that could not be refreshed stays, under a warning. */
export function WhenLoaded<T>({
  loaded,
  children,
}: {
  loaded: Loaded<T>;
  children(data: T): ComponentChildren;
}) {
  const { data, problem, retry } = loaded;
  if (data === undefined)
    return problem ? <Failure message={problem.message} onRetry={retry} /> : <Loading />;
  return (
    <>
      {problem && <Notice tone="warning">{problem.message}</Notice>}
      {children(data)}
    </>
  );
}
