import type { Cell } from '../mining/cells.js';
import { isDistinctive } from '../mining/lexicon.js';
import { splitAround } from '../mining/text-spans.js';
import type { Event } from '../mining/trace.js';
import { isDecimal } from '../rules/decimal.js';
import { canonical } from '../rules/value.js';

/** A response being clustered, with what its request said. */
export interface Reply {
  readonly event: Event;
  readonly cells: readonly Cell[];
  /** The request's texts, the longest first. */
  readonly asked: readonly string[];
  readonly requested: readonly Cell[];
  relatedTo(text: string): Iterable<string>;
}

const LONGEST_WORDING = 400;

/** A cell's text without what is particular to one request: quoted values, numbers and ids. */
export function wordingOf(cell: Cell, { asked, requested, relatedTo }: Reply): string {
  let text = (cell.text ?? canonical(cell.value)).slice(0, LONGEST_WORDING);
  if (isDecimal(text) || /^(true|false)$/.test(text)) return text;
  const mask = (value: string): boolean => {
    const pieces = value.length > 1 && text.includes(value) ? splitAround(text, value) : [];
    if (pieces.length > 1) text = pieces.join('…');
    return pieces.length > 1;
  };
  const quoted = asked
    .filter(mask)
    .filter((value) => isDistinctive(value) && (!isDecimal(value) || /^\d{6}/.test(value)));
  // What was sent about the same record earlier may be quoted too.
  const related = text.length > 1 && text.includes('…') ? asked.flatMap((value) => [...relatedTo(value)]) : [];
  for (const value of related.sort((a, b) => b.length - a.length)) mask(value);
  const isCode = /^[A-Z]{1,5}[-_]?\d{1,4}$/.test(text);
  const plain = isCode ? text : text.replace(/-?[\w-]*\d[\w-]*(\.\d+)?/g, '…');
  // The same words about another field of the request are another outcome.
  const paths = quoted.flatMap((value) => requested.find((it) => it.text === value)?.path ?? []).sort();
  return paths.length > 0 && plain !== '…' ? `${plain}\0${paths.join(' ')}\0` : plain;
}
