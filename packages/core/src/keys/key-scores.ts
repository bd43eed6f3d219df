import { entryOf, groupBy, increment } from '../formats/collections.js';
import { entropyBits } from '../mining/tally.js';
import type { Event, MinedOutcome } from '../mining/trace.js';
import type { Domain } from './domains.js';
import type { Evidence, KeyField } from './key-fields.js';

export interface Use {
  readonly event: Event;
  readonly field: KeyField;
  readonly value: string;
}

/** How many earlier events of a key are searched for what a reply shows. */
const MEMORY = 12;
const BITS_PER_PARAMETER = 3;

export function usesOf(domain: Domain): Use[] {
  const uses = domain.flatMap((field) => [...field.uses].map(([event, value]) => ({ event, field, value })));
  return uses.sort((a, b) => a.event.index - b.event.index);
}

export function historiesOf(uses: readonly Use[]): Iterable<Use[]> {
  return groupBy(uses, ({ event, value }) => `${event.run} ${value}`).values();
}

/** For each event, the texts in its reply that came with the same value of the domain before. */
export function recallOf(uses: readonly Use[], { contentOf }: Evidence): Map<Event, string[]> {
  const recalled = new Map<Event, string[]>();
  for (const history of historiesOf(uses)) {
    history.forEach(({ event, value }, at) => {
      const shown = event.outcome.refusal ? [] : (contentOf.get(event)?.shown ?? []);
      if (shown.length === 0) return;
      const earlier = [history[0] as Use, ...history.slice(Math.max(1, at - MEMORY), at)].filter(
        (use) => use.event !== event,
      );
      const contents = earlier.flatMap((use) => contentOf.get(use.event) ?? []);
      const texts = shown.filter(
        (text) => text !== value && contents.some((it) => it.asked.includes(text) || it.shown.includes(text)),
      );
      if (texts.length > 0) recalled.set(event, texts);
    });
  }
  return recalled;
}

/**
 * The bits saved in predicting outcomes by knowing the last outcome on the same value, net of the size of that
 * table. A value that never recurs, or recurs without bearing on the outcome, saves nothing.
 */
export function outcomeGain(uses: readonly Use[], only?: KeyField): number {
  const plain = new Map<unknown, Map<MinedOutcome, number>>();
  const informed = new Map<unknown, Map<MinedOutcome | undefined, Map<MinedOutcome, number>>>();
  for (const history of historiesOf(uses)) {
    history.forEach(({ event: { operation, outcome }, field }, at) => {
      if (only && field !== only) return;
      increment(
        entryOf(plain, operation, () => new Map()),
        outcome,
      );
      const byPrevious = entryOf(informed, operation, () => new Map());
      increment(
        entryOf(byPrevious, history[at - 1]?.event.outcome, () => new Map()),
        outcome,
      );
    });
  }
  let gain = 0;
  for (const [operation, counts] of plain) {
    if (counts.size < 2) continue;
    const cells = [...(informed.get(operation)?.values() ?? [])];
    const after = cells.reduce((bits, cell) => bits + entropyBits(cell.values()), 0);
    gain += Math.max(
      0,
      entropyBits(counts.values()) - after - (BITS_PER_PARAMETER * (cells.length - 1) * (counts.size - 1)) / 2,
    );
  }
  return gain;
}

/** The share of a field's accepted uses that are the first use of their value in the domain. */
export function noveltyOf(field: KeyField, uses: readonly Use[]): number {
  const accepted = uses.filter(({ event }) => !event.outcome.refusal);
  const own = accepted.filter((use) => use.field === field).length;
  let firsts = 0;
  for (const [first] of historiesOf(accepted)) if (first?.field === field) firsts++;
  return own === 0 ? 0 : firsts / own;
}
