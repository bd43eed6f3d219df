import { useEffect, useState } from 'preact/hooks';
import { type Problem, problemOf, request } from './request.js';

export interface Resource<Data> {
  /** The last that was read. It stays while the next path loads, so that lists do not flicker. */
  readonly data?: Data;
  readonly problem?: Problem;
  reload(): void;
}

/** Reads a path, and again `everyMs` after each answer while the tab is visible. */
export function useResource<Data>(path: string | undefined, everyMs?: number): Resource<Data> {
  const [result, setResult] = useState<Omit<Resource<Data>, 'reload'>>({});
  const [round, setRound] = useState(0);

  useEffect(() => {
    if (path === undefined) return;
    const leaving = new AbortController();
    const { signal } = leaving;
    let timer: number | undefined;
    const read = async (): Promise<void> => {
      const answer = await request<Data>('GET', path, { signal }).then(
        (data) => ({ data, problem: undefined }),
        (error: unknown) => ({ problem: problemOf(error) }),
      );
      if (signal.aborted) return;
      setResult((before) => ({ ...before, ...answer }));
      readLater();
    };
    const readLater = (): void => {
      if (everyMs) timer = window.setTimeout(() => (document.hidden ? readLater() : read()), everyMs);
    };
    read();
    return () => {
      leaving.abort();
      clearTimeout(timer);
    };
  }, [path, everyMs, round]);

  return { ...result, reload: () => setRound((count) => count + 1) };
}
