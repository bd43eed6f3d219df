import { useState } from 'preact/hooks';
import { type Problem, problemOf } from './request.js';

export interface Action {
  readonly busy: boolean;
  readonly problem?: Problem;
  /** What the work last reported. */
  readonly done?: string;
  run(work: () => Promise<unknown>, done?: string): Promise<void>;
}

/** Runs one change at a time, and keeps how it went. */
export function useAction(afterwards?: () => void): Action {
  const [state, setState] = useState<Omit<Action, 'run'>>({ busy: false });
  async function run(work: () => Promise<unknown>, done?: string): Promise<void> {
    if (state.busy) return;
    setState({ busy: true });
    try {
      await work();
      setState({ busy: false, done });
      afterwards?.();
    } catch (error) {
      setState({ busy: false, problem: problemOf(error) });
    }
  }
  return { ...state, run };
}
