/** The loading, empty and error states that every page shares. */
import type { ComponentChildren, VNode } from "preact";
import type { Problem } from "../data/problem";
import type { Loaded } from "../data/use-load";

export function Loading(): VNode {
  return (
    <div class="loading" role="status">
      <span class="hidden">Loading</span>
      <i />
      <i />
      <i />
    </div>
  );
}

interface NoticeProps {
  title: string;
  /** The page shows only this notice, so its title is the page's heading. */
  main?: boolean;
  alert?: boolean;
  children?: ComponentChildren;
}

export function Notice({ title, main, alert, children }: NoticeProps): VNode {
  return (
    <div class="notice" role={alert ? "alert" : undefined}>
      {main ? <h1>{title}</h1> : <strong>{title}</strong>}
      {children}
    </div>
  );
}

export function Failed({ problem, retry, main }: { problem: Problem; retry?: () => void; main?: boolean }): VNode {
  return (
    <Notice title={problem.title} main={main} alert>
      <p>{problem.message}</p>
      {retry && (
        <button type="button" class="button" onClick={retry}>
          Try again
        </button>
      )}
    </Notice>
  );
}

interface AwaitProps<T> {
  loaded: Loaded<T>;
  main?: boolean;
  children(value: T): ComponentChildren;
}

export function Await<T>({ loaded: { value, problem, retry }, main, children }: AwaitProps<T>): VNode {
  if (value === undefined) return problem ? <Failed problem={problem} retry={retry} main={main} /> : <Loading />;
  return (
    <>
      {problem && (
        <p class="stale" role="status">
          {problem.title}, so this may be out of date.
        </p>
      )}
      {children(value)}
    </>
  );
}
