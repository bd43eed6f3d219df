import type { ComponentChildren, VNode } from 'preact';
import type { Problem } from '../api/request.js';
import type { Action } from '../api/use-action.js';
import type { Resource } from '../api/use-resource.js';

export function Empty({ title, children }: { title: string; children?: ComponentChildren }): VNode {
  return (
    <div class="empty">
      <h2>{title}</h2>
      <p>{children}</p>
    </div>
  );
}

export function ProblemNotice({ problem, banner }: { problem?: Problem; banner?: boolean }): VNode | null {
  if (!problem) return null;
  return (
    <p class={banner ? 'notice bad banner' : 'notice bad'} role="alert">
      <strong>{problem.message}</strong> {problem.remedy}
    </p>
  );
}

export function ActionNotice({ action: { problem, done } }: { action: Action }): VNode {
  return done ? (
    <p class="notice good" role="status">
      {done}
    </p>
  ) : (
    <ProblemNotice problem={problem} />
  );
}

/** Stands in for data that has not come. */
export function Pending({ resource: { problem, reload } }: { resource: Resource<unknown> }): VNode {
  if (!problem) return <p class="empty loading">Loading…</p>;
  return (
    <Empty title={problem.message}>
      {problem.remedy}{' '}
      <button type="button" onClick={reload}>
        Try again
      </button>
    </Empty>
  );
}
