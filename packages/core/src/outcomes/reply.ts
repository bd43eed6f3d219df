import type { Cell } from '../mining/cells.js';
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
}

const LONGEST_WORDING = 400;

/** A cell's text without what is particular to one request: quoted values, numbers and ids. */
export function wordingOf(cell: Cell, { asked }: Reply): string {
  let text = (cell.text ?? canonical(cell.value)).slice(0, LONGEST_WORDING);
  if (isDecimal(text) || /^(true|false)$/.test(text)) return text;
  for (const value of asked) {
    if (value.length > 1 && text.includes(value)) text = splitAround(text, value).join('…');
  }
  return text.replace(/-?[\w-]*\d[\w-]*(\.\d+)?/g, (token) =>
    /^[A-Z]{1,5}[-_]?\d{1,4}$/.test(token) && token === text ? token : '…',
  );
}
