import { compareText, groupBy } from '../formats/collections.js';
import { type Field, type Message, printValue } from '../message/message.js';
import { joinPath } from '../message/path.js';
import type { Codec, Role } from '../plugin/codec.js';
import type { Difference } from './evaluation.js';

export interface FieldDifference extends Difference {
  readonly role: Role | undefined;
}

/** True if a client would take these two texts for the same. */
export type Agreement = (expected: string, actual: string, path: string) => boolean;

/**
 * Where two responses differ, leaving aside incidental fields and the order of named ones. Lists keep their order,
 * except in a protocol whose specification defines the records: there results and values are sets.
 */
export function compareResponses(
  expected: Message,
  actual: Message,
  codec: Pick<Codec, 'roleOf' | 'semantics'>,
  agree: Agreement,
): FieldDifference[] {
  const differences: FieldDifference[] = [];

  function compareLevel(wanted: readonly Field[], got: readonly Field[], parent: readonly string[]): void {
    const [a, b] = [groupBy(wanted, nameOf), groupBy(got, nameOf)];
    for (const name of new Set([...a.keys(), ...b.keys()])) {
      const names = [...parent, name];
      const role = codec.roleOf?.(names, 'server');
      if (role === 'incidental') continue;
      const [left, right] = pairUp(a.get(name) ?? [], b.get(name) ?? [], codec.semantics !== undefined);
      for (let at = 0; at < Math.max(left.length, right.length); at++) compareField(left[at], right[at], names, role);
    }
  }

  function compareField(a: Field | undefined, b: Field | undefined, names: string[], role: Role | undefined): void {
    const path = joinPath(names);
    const isTypedAlike = !a?.type || !b?.type || a.type === b.type;
    if (typeof a?.value === 'object' && typeof b?.value === 'object' && isTypedAlike) {
      compareLevel(a.value, b.value, names);
      return;
    }
    if (typeof a?.value === 'string' && typeof b?.value === 'string' && isTypedAlike && agree(a.value, b.value, path)) {
      return;
    }
    // XML writes an element without children as it writes one without text.
    if (a?.value.length === 0 && b?.value.length === 0 && !a.type && !b.type) return;
    const print = (field: Field): string =>
      !isTypedAlike && field.type === 'string' ? `"${field.value}"` : printValue(field);
    differences.push({ path, role, ...(a && { expected: print(a) }), ...(b && { actual: print(b) }) });
  }

  compareLevel(expected, actual, []);
  return differences;
}

function nameOf({ name }: Field): string {
  return name;
}

/** For sets, the members that both sides have are taken out, so that one missing member is one difference. */
function pairUp(a: readonly Field[], b: readonly Field[], areSets: boolean): [readonly Field[], readonly Field[]] {
  if (!areSets || a.length + b.length <= 2) return [a, b];
  const [left, right] = [groupBy(a, canonical), groupBy(b, canonical)];
  const surplus = (own: Map<string, Field[]>, other: Map<string, Field[]>): Field[] =>
    [...own].sort(([x], [y]) => compareText(x, y)).flatMap(([text, same]) => same.slice(other.get(text)?.length ?? 0));
  return [surplus(left, right), surplus(right, left)];
}

function canonical({ name, value }: Field): string {
  return typeof value === 'string' ? `${name}:${value}` : `${name}:{${value.map(canonical).sort().join('\n')}}`;
}
