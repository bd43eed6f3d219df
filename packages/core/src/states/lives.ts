import { entryOf } from '../formats/collections.js';
import { ABSENT } from '../model/default-model.js';
import { endsLife, type LifeCycle } from './life-cycles.js';
import type { Touch } from './touches.js';

/** One record, from its creation or the start of its run to its removal, through any renames. */
export interface Life {
  /** Its state at the start, if it was there before the recording. */
  readonly preloaded: string | undefined;
  readonly touches: Touch[];
}

export interface Lives {
  readonly all: readonly Life[];
  /** Touches of keys that had no record. */
  readonly misses: readonly Touch[];
}

/** `touches` are those of the cycle's kind. */
export function livesOf(cycle: LifeCycle, touches: readonly Touch[]): Lives {
  const { goneStates, preloaded } = cycle;
  const all: Life[] = [];
  const misses: Touch[] = [];
  const runs = new Map<string, Map<string, Life>>();
  for (const touch of touches) {
    const { event, part, storedKey } = touch;
    const living = entryOf(runs, event.run, () => new Map());
    const isIssued = part.target !== undefined && event.operation.targets[part.target]?.issued;
    const isNewName =
      part.isPaired && part.target !== undefined && living.get(storedKey)?.touches.at(-1)?.event === event;
    if (isNewName) continue;
    let life = isIssued ? undefined : living.get(storedKey);
    const ends = endsLife(cycle, part);
    const state = isIssued ? undefined : preloaded.get(touch);
    if (!life && (state !== undefined || (part.becomes !== undefined && !ends))) {
      life = { preloaded: state, touches: [] };
      all.push(life);
      if (!goneStates.includes(state ?? ABSENT)) living.set(storedKey, life);
    }
    if (!life) {
      misses.push(touch);
      continue;
    }
    life.touches.push(touch);
    const newKey = part.renameTo === undefined ? undefined : event.scope.subjects[part.renameTo]?.storedKey;
    if (ends || newKey !== undefined) living.delete(storedKey);
    if (newKey !== undefined) living.set(newKey, life);
  }
  return { all, misses };
}
