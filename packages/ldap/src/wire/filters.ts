import { bytesOfLeaf, childrenOf, DEFAULT_LIMITS, type Field, leafOfBytes, mapLeaves } from '@sv/core';
import { ldapError } from '../errors.js';
import { children, leaf, optionalText, text, textOf } from '../fields.js';
import { lazily } from '../lazy.js';
import { readAssertion, writeAssertion } from './attributes.js';
import { CONTEXT, hex, SEQUENCE } from './ber.js';
import { Reader } from './reader.js';
import type { Writer } from './writer.js';

/** RFC 4511 section 4.5.1.7. */
const TAGS = new Map([
  ['and', 0xa0],
  ['or', 0xa1],
  ['not', 0xa2],
  ['equal', 0xa3],
  ['substrings', 0xa4],
  ['greaterOrEqual', 0xa5],
  ['lessOrEqual', 0xa6],
  ['present', 0x87],
  ['approx', 0xa8],
  ['extensible', 0xa9],
]);
const KINDS = new Map([...TAGS].map(([kind, tag]) => [tag, kind]));
const SUBSTRINGS = ['initial', 'any', 'final'];
const [RULE, TYPE, MATCH_VALUE, DN_ATTRIBUTES] = [0x81, 0x82, 0x83, 0x84];

/** Stands for the attribute in an extensible match that names none. */
export const ANY_ATTRIBUTE = '*';

export function readFilter(reader: Reader, limit: number, depth = 1): Field {
  if (depth > limit) throw ldapError('SV_LDAP_LIMIT', `A search filter is nested past the limit depth (${limit}).`);
  const tag = reader.peek();
  const name = KINDS.get(tag);
  switch (name) {
    case undefined:
      throw reader.malformed(tag < 0 ? 'the filter is missing' : `${hex(tag)} is no kind of filter`);
    case 'and':
    case 'or':
    case 'not': {
      const value: Field[] = [];
      reader.enter(tag);
      while (reader.more()) value.push(readFilter(reader, limit, depth + 1));
      if (name === 'not' && value.length !== 1) throw reader.malformed('a negation does not hold exactly one filter');
      reader.leave();
      return { name, value };
    }
    case 'present':
      return leaf(name, reader.text(tag));
    case 'substrings':
      return { name, value: [readSubstrings(reader, tag)] };
    case 'extensible':
      return { name, value: readExtensible(reader, tag) };
    default:
      return { name, value: readAssertion(reader, tag) };
  }
}

function readSubstrings(reader: Reader, tag: number): Field {
  const parts: Field[] = [];
  reader.enter(tag);
  const name = reader.text();
  reader.enter(SEQUENCE);
  while (reader.more()) {
    const place = SUBSTRINGS[reader.peek() - CONTEXT];
    if (!place) throw reader.malformed('a substring is not initial, any or final');
    parts.push(leaf(place, reader.text(reader.peek())));
  }
  reader.leave();
  reader.leave();
  return { name, value: parts };
}

function readExtensible(reader: Reader, tag: number): Field[] {
  const fields: Field[] = [];
  reader.enter(tag);
  if (reader.peek() === RULE) fields.push(leaf('rule', reader.text(RULE)));
  const attribute = reader.peek() === TYPE ? reader.text(TYPE) : ANY_ATTRIBUTE;
  fields.push({ name: 'match', value: [leaf(attribute, reader.text(MATCH_VALUE))] });
  if (reader.peek() === DN_ATTRIBUTES) fields.push(leaf('dnAttributes', reader.boolean(DN_ATTRIBUTES)));
  reader.leave();
  return fields;
}

export function writeFilter(writer: Writer, filter: Field): void {
  const tag = TAGS.get(filter.name);
  const parts = childrenOf(filter);
  if (tag === undefined) throw ldapError('SV_LDAP_TEXT_FORM', `"${filter.name}" is not a kind of search filter.`);
  if (filter.name === 'present') writer.text(textOf(filter), tag);
  else if (filter.name === 'substrings') writeSubstrings(writer, parts[0], tag);
  else if (filter.name === 'extensible') writeExtensible(writer, parts, tag);
  else if (filter.name === 'and' || filter.name === 'or' || filter.name === 'not') {
    writer.open(tag);
    for (const part of parts) writeFilter(writer, part);
    writer.close();
  } else writeAssertion(writer, parts[0], tag);
}

function writeSubstrings(writer: Writer, attribute: Field | undefined, tag: number): void {
  writer.open(tag);
  writer.text(attribute?.name ?? '');
  writer.open(SEQUENCE);
  for (const part of childrenOf(attribute)) {
    const place = SUBSTRINGS.indexOf(part.name);
    if (place < 0) throw ldapError('SV_LDAP_TEXT_FORM', `The substring "${part.name}" is not initial, any or final.`);
    writer.text(textOf(part), CONTEXT + place);
  }
  writer.close();
  writer.close();
}

function writeExtensible(writer: Writer, fields: readonly Field[], tag: number): void {
  const rule = optionalText(fields, 'rule');
  const [match] = children(fields, 'match');
  writer.open(tag);
  if (rule !== undefined) writer.text(rule, RULE);
  if (match && match.name !== ANY_ATTRIBUTE) writer.text(match.name, TYPE);
  writer.text(textOf(match), MATCH_VALUE);
  if (text(fields, 'dnAttributes')) writer.boolean(text(fields, 'dnAttributes'), DN_ATTRIBUTES);
  writer.close();
}

const filterStrings = lazily<{ parseString(filter: string): { toBer(): { buffer: Buffer } } }>('@ldapjs/filter');

/** The library leaves a string's `\2a` escapes in the values that it writes. */
function withoutEscapes(value: string): string {
  const escaped = bytesOfLeaf(value).toString('latin1');
  const raw = escaped.replace(/\\([\da-f]{2})/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
  return leafOfBytes(Buffer.from(raw, 'latin1'));
}

/** The tree of a search's `filter` field, which people may also write as an RFC 4515 string. */
export function filterOf(field: Field | undefined): Field {
  if (typeof field?.value !== 'string') return field?.value[0] ?? leaf('present', 'objectClass');
  try {
    const bytes = filterStrings().parseString(field.value).toBer().buffer;
    return mapLeaves([readFilter(new Reader(bytes), DEFAULT_LIMITS.depth)], withoutEscapes)[0] as Field;
  } catch (cause) {
    throw ldapError('SV_LDAP_TEXT_FORM', `"${field.value}" is not a search filter (RFC 4515).`, { cause });
  }
}
