import { childrenOf, type Field, fieldNamed, ITEM, isPositional } from '../message/message.js';
import { lastName, parentPath } from '../message/path.js';
import { calculate, isDecimal, withScale } from './decimal.js';
import type { Scope, Subject } from './scope.js';
import { drawPattern, spellSerial } from './shape.js';
import { type Conversion, CURRENT_ITEM, type NamedSource, type Source } from './source.js';
import { formatTime } from './time-format.js';
import {
  canonical,
  canonicalField,
  compareLeaves,
  isNull,
  itemsOf,
  leaf,
  NOTHING,
  recordValue,
  renamed,
  textOf,
  type Value,
  valueAt,
} from './value.js';

type SourceOf<From extends Source['from']> = Extract<Source, { from: From }>;

export function evaluate(source: Source, scope: Scope): Value {
  switch (source.from) {
    case 'constant':
      return source.value;
    case 'request':
      return source.tail ? tailOf(source.path, scope) : valueAt(scope.request, source.path);
    case 'key':
      return optionalLeaf(subjectAt(source.target, scope)?.[source.stored ? 'storedKey' : 'key']);
    case 'record': {
      const subject = subjectAt(source.target, scope);
      const record = source.before
        ? subject?.before
        : (subject?.after ?? (source.before === false ? undefined : subject?.before));
      return recordValue(record, source.path);
    }
    case 'previous':
      return scope.previous ?? NOTHING;
    case 'reading':
      return valueAt(scope.reading ?? NOTHING, source.path);
    case 'query':
      return optionalLeaf(scope.results?.[source.query]?.fact(source.fact));
    case 'clock':
      return leaf(formatTime(source.like, scope.now + (source.offset ?? 0)));
    case 'serial':
      return leaf(nextSerial(source, scope));
    case 'random':
      return leaf(drawPattern(source.pattern, scope.random));
    case 'drawn':
      return source.values[hashOf(drawKey(scope)) % source.values.length] ?? NOTHING;
    case 'text':
      return leaf(
        source.parts.map((part) => (typeof part === 'string' ? part : (evaluateText(part, scope) ?? ''))).join(''),
      );
    case 'object': {
      const value = fieldsFrom(source.fields, scope);
      return [{ name: '', value, ...(value[0]?.type && { type: 'object' }) }];
    }
    case 'filled':
      return evaluate(source.of, scope).map((field) => filled(field, source.fields, scope));
    case 'first':
      for (const option of source.of) {
        const value = evaluate(option, scope);
        if (value.length > 0) return value;
      }
      return NOTHING;
    case 'if':
      return evaluate(evaluate(source.present, scope).length > 0 ? source.use : source.otherwise, scope);
    case 'plus':
    case 'minus':
    case 'times':
      return arithmetic(source, scope);
    case 'converted':
      return convert(source.to, evaluate(source.of, scope));
    case 'spelled':
      return evaluate(source.of, scope).map((field) => respell(field, source));
    case 'with':
      return including(source, scope);
    case 'without':
      return excluding(source, scope);
  }
}

export function evaluateText(source: Source, scope: Scope): string | undefined {
  return textOf(evaluate(source, scope));
}

export function subjectAt(target: number, scope: Scope): Subject | undefined {
  return target === CURRENT_ITEM ? scope.item : scope.subjects[target];
}

function fieldsFrom(sources: readonly NamedSource[], scope: Scope): Field[] {
  return sources.flatMap(({ name, source }) => evaluate(source, scope).map((field) => renamed(field, name)));
}

function filled(field: Field, additions: readonly NamedSource[], scope: Scope): Field {
  const { value } = field;
  if (typeof value === 'string') return field;
  if (field.type === 'list') return { ...field, value: value.map((item) => filled(item, additions, scope)) };
  return {
    ...field,
    value: [
      ...value,
      ...fieldsFrom(
        additions.filter(({ name }) => !fieldNamed(value, name)),
        scope,
      ),
    ],
  };
}

function optionalLeaf(text: string | undefined): Value {
  return text === undefined ? NOTHING : leaf(text);
}

function tailOf(path: string, scope: Scope): Value {
  const start = Number(lastName(path));
  const siblings = childrenOf(valueAt(scope.request, parentPath(path))[0]);
  return siblings.filter(({ name }) => isPositional(name) && Number(name) >= start);
}

function nextSerial({ counter, serial }: SourceOf<'serial'>, scope: Scope): string {
  const number = scope.counters?.get(counter) ?? scope.state.counter(counter) ?? serial.first;
  scope.counters ??= new Map();
  scope.counters.set(counter, number + serial.step);
  return spellSerial(serial, number);
}

function drawKey(scope: Scope): string {
  return scope.item?.key ?? scope.subjects[0]?.key ?? '';
}

/** FNV-1a. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}

/** A missing total counts as zero; an operand that is no number leaves the left one as it is. */
function arithmetic(source: Extract<Source, { left: Source }>, scope: Scope): Value {
  const left = evaluate(source.left, scope);
  const right = evaluate(source.right, scope);
  const a = left.length === 0 && source.from !== 'times' ? '0' : textOf(left);
  const b = textOf(right);
  if (a === undefined || b === undefined || !isDecimal(a) || !isDecimal(b)) return left;
  return [{ ...((left[0] ?? right[0]) as Field), value: calculate(source.from, a, b) }];
}

const OPPOSITES = new Map([
  ['true', 'false'],
  ['false', 'true'],
  ['1', '0'],
  ['0', '1'],
]);

export const TEXT_CONVERSIONS: Readonly<Record<Exclude<Conversion, 'size'>, (text: string) => string>> = {
  lower: (text) => text.toLowerCase(),
  upper: (text) => text.toUpperCase(),
  trimmed: (text) => text.trim(),
  slug: (text) => (text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []).join('-'),
  // Going through UTF-8 mends a lone surrogate, on which encodeURIComponent would throw.
  escaped: (text) => encodeURIComponent(Buffer.from(text).toString()),
  negated: (text) => OPPOSITES.get(text) ?? text,
};

function convert(to: Conversion, value: Value): Value {
  if (to === 'size') return leaf(String(itemsOf(value).length));
  return value.map((field) =>
    typeof field.value === 'string' ? { ...field, value: TEXT_CONVERSIONS[to](field.value) } : field,
  );
}

function respell(field: Field, { type, scale }: SourceOf<'spelled'>): Field {
  if (typeof field.value !== 'string' || isNull(field)) return field;
  const value = scale !== undefined && isDecimal(field.value) ? withScale(field.value, scale) : field.value;
  return type ? { ...field, value, type } : { ...field, value };
}

function including({ list, items, wrapped, place, duplicates }: SourceOf<'with'>, scope: Scope): Value {
  const current = evaluate(list, scope);
  const members = isNull(current[0]) ? [] : [...itemsOf(current)];
  const known = new Set(duplicates ? [] : members.map(canonicalField));
  for (const item of itemsOf(evaluate(items, scope))) {
    if (!duplicates && known.size === known.add(canonicalField(item)).size) continue;
    if (place === 'first') members.unshift(item);
    else members.push(item);
  }
  if (place === 'sorted') members.sort((a, b) => compareLeaves(canonicalField(a), canonicalField(b)));
  return wrapped ? [{ name: '', type: 'list', value: members.map((member) => renamed(member, ITEM)) }] : members;
}

function excluding({ list, items, by }: SourceOf<'without'>, scope: Scope): Value {
  const current = evaluate(list, scope);
  const unwanted = new Set(itemsOf(evaluate(items, scope)).map(canonicalField));
  const members = itemsOf(current);
  const kept = members.filter((member) => !unwanted.has(identityOf(member, by)));
  return members === current ? kept : [{ ...(current[0] as Field), value: kept }];
}

export function identityOf(member: Field, by: string | undefined): string {
  return by === undefined ? canonicalField(member) : canonical(valueAt(childrenOf(member), by));
}
