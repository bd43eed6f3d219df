import { printValue } from '../message/message.js';
import { childPath, concatPaths, lastName } from '../message/path.js';
import { ABSENT, type Effect, type Guard, type Operation, type Outcome, PRESENT } from '../model/default-model.js';
import type { Condition } from '../rules/condition.js';
import { ANY_FIELD, type FilterTest, type Query, THE_KEY } from '../rules/query.js';
import { spellSerial } from '../rules/shape.js';
import { type Conversion, CURRENT_ITEM, type QueryFact, type Source } from '../rules/source.js';
import type { Slot } from '../rules/template.js';
import { HIDDEN, type Value } from '../rules/value.js';

type Context = Pick<Operation, 'targets'> & { readonly written?: string };

const MAX_QUOTED = 60;
const SIGNS = { plus: '+', minus: '-', times: '*' } as const;
const CONVERSIONS: Record<Conversion, string> = {
  lower: 'the lower case of',
  upper: 'the upper case of',
  trimmed: 'the trimmed',
  slug: 'the slug of',
  escaped: 'the percent-encoded',
  negated: 'the opposite of',
  size: 'the size of',
};
const QUERY_FACTS: Record<QueryFact, string> = {
  total: 'the number of matches',
  shown: 'the number of records listed',
  pages: 'the number of pages',
  more: 'whether more records follow',
  first: 'the first key listed',
  last: 'the last key listed',
  nextPage: 'the number of the next page',
  previousPage: 'the number of the page before',
  nextOffset: 'the offset of the next page',
};
const TESTS: Record<FilterTest, string> = {
  equals: '=',
  equalsIgnoringCase: 'in any case =',
  differs: '!=',
  atLeast: '>=',
  atMost: '<=',
  above: '>',
  below: '<',
  startsWith: 'starts with',
  contains: 'contains',
};

function quote(value: Value): string {
  const text = value.map(printValue).join(', ');
  if (value.length === 0) return 'nothing';
  const short = text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text;
  return /^(-?[\d.]+|true|false|null|[[{].*)$/s.test(short) ? short : JSON.stringify(short);
}

function fieldName(path: string): string {
  return path.startsWith(HIDDEN) ? `stored ${path.slice(HIDDEN.length)}` : path;
}

/** A field by its own name, unless that is only a number. */
function requestName(path: string): string {
  return /^\d+$/.test(lastName(path)) ? (path.includes('/') ? path : `argument ${path}`) : lastName(path);
}

function recordName(target: number, { targets }: Context): string {
  if (target === CURRENT_ITEM) return 'the item';
  const { kind = 'record', path } = targets[target] ?? {};
  const isAmbiguous = targets.filter((other) => other.kind === kind).length > 1;
  return isAmbiguous && path ? `the ${kind} named by ${requestName(path)}` : `the ${kind}`;
}

export function describeSource(source: Source, context: Context): string {
  const say = (inner: Source): string => describeSource(inner, context);
  switch (source.from) {
    case 'constant':
      return quote(source.value);
    case 'request':
      return requestName(source.path) + (source.tail ? ' onwards' : '');
    case 'key':
      return `the key of ${recordName(source.target, context)}`;
    case 'record':
      return source.target === 0
        ? fieldName(source.path)
        : `${fieldName(source.path)} of ${recordName(source.target, context)}`;
    case 'previous':
      return context.written ?? 'the old value';
    case 'reading':
      return `${lastName(source.path)} as the protocol specifies`;
    case 'query':
      return QUERY_FACTS[source.fact];
    case 'clock':
      return source.offset
        ? `the time ${source.offset > 0 ? '+' : '-'} ${Math.abs(source.offset) / 1000} s`
        : 'the time';
    case 'serial':
      return `the next of a series from ${spellSerial(source.serial, source.serial.first)}`;
    case 'random':
      return 'a random value of the recorded shape';
    case 'drawn':
      return 'one of the recorded values';
    case 'text':
      return JSON.stringify(source.parts.map((part) => (typeof part === 'string' ? part : `{${say(part)}}`)).join(''));
    case 'object':
      return `{${source.fields.map(({ name, source: inner }) => `${name}: ${say(inner)}`).join(', ')}}`;
    case 'filled':
      return `${say(source.of)}, each given ${source.fields.map(({ name }) => name).join(', ')}`;
    case 'first':
      return source.of.map(say).join(', or else ');
    case 'if':
      return `${say(source.use)} if ${say(source.present)} is given, or else ${say(source.otherwise)}`;
    case 'plus':
    case 'minus':
    case 'times':
      return `${say(source.left)} ${SIGNS[source.from]} ${say(source.right)}`;
    case 'converted':
      return `${CONVERSIONS[source.to]} ${say(source.of)}`;
    case 'spelled':
      return say(source.of);
    case 'with':
    case 'without':
      return `${say(source.list)} ${source.from} ${say(source.items)}`;
  }
}

function describeCondition(condition: Condition, context: Context): string {
  const say = (source: Source): string => describeSource(source, context);
  const is = condition.not ? 'is not' : 'is';
  switch (condition.is) {
    case 'absent':
      return `${recordName(condition.target, context)} ${condition.not ? 'exists' : 'does not exist'}`;
    case 'inState':
      return `${recordName(condition.target, context)} ${is} in the state "${condition.state}"`;
    case 'parent':
      return `${recordName(condition.target, context)} has ${condition.not ? 'no' : 'a'} ${condition.kind}`;
    case 'missing':
      return `${say(condition.value)} is ${condition.not ? 'given' : 'missing'}`;
    case 'numeric':
      return `${say(condition.value)} ${is} a number`;
    case 'containing':
      return `${say(condition.value)} ${condition.not ? 'lacks' : 'contains'} ${JSON.stringify(condition.text)}`;
    case 'oneOf':
      return `${say(condition.value)} ${is} ${condition.values.map((value) => quote([{ name: '', value }])).join(' or ')}`;
    case 'equal':
    case 'greater': {
      const [left, right] = [say(condition.value), say(condition.other)];
      const sign = condition.is === 'equal' ? (condition.not ? '!=' : '=') : condition.not ? '<=' : '>';
      return `${left} ${sign} ${left === right ? `the record's ${right}` : right}`;
    }
    case 'member':
      return `${say(condition.value)} ${is} in ${say(condition.other)}`;
    case 'taken':
      return `${condition.not ? 'no other' : 'another'} ${condition.kind} has this ${lastName(condition.field)}`;
    case 'after':
      return `the connection has ${condition.not ? 'not ' : ''}had "${condition.outcome}"${condition.unless ? ` since its last "${condition.unless}"` : ''}`;
    case 'fact':
      return condition.not ? `it is not so that ${condition.fact}` : condition.fact;
  }
}

export function describeGuard({ when }: Guard, context: Context): string {
  return `when ${when.map((condition) => describeCondition(condition, context)).join(' and ')}`;
}

export function describeEffect(effect: Effect, context: Context): string[] {
  const { becomes, copy, renameTo, writes } = effect;
  const record = recordName(effect.target, context);
  const lines: string[] = [];
  if (becomes === ABSENT) lines.push(`removes ${record}`);
  else if (becomes === PRESENT)
    lines.push(
      context.targets[effect.target]?.issued ? `creates ${record} with a new key` : `creates or keeps ${record}`,
    );
  else if (becomes !== undefined) lines.push(`puts ${record} in the state "${becomes}"`);
  if (renameTo !== undefined) lines.push(`renames the record to ${requestName(context.targets[renameTo]?.path ?? '')}`);
  if (copy) {
    const verb =
      copy.mode === 'replace' ? 'replace' : `are merged ${copy.mode === 'mergeDeep' ? 'at every depth ' : ''}into`;
    const except = copy.except.length > 0 ? ` (except ${copy.except.join(', ')})` : '';
    lines.push(`the fields of ${lastName(copy.request) || 'the request'} ${verb} ${copy.record || record}${except}`);
  }
  for (const { path, source } of writes) {
    const written = effect.target === 0 ? fieldName(path) : `${fieldName(path)} of ${record}`;
    const inner = source.from === 'spelled' ? source.of : source;
    const isSum = (inner.from === 'plus' || inner.from === 'minus') && inner.left.from === 'previous';
    const value = describeSource(isSum ? inner.right : inner, { ...context, written: 'itself' });
    lines.push(`${written} ${isSum ? SIGNS[inner.from] : ''}= ${value}`);
  }
  return lines;
}

function describeQuery({ kind, filters, order, sort, limit, page, offset }: Query, context: Context): string {
  const field = (path: string): string =>
    path === THE_KEY ? 'the key' : path === ANY_FIELD ? 'any field' : fieldName(path);
  const tests = filters.map((it) => `${field(it.field)} ${TESTS[it.test]} ${describeOrigin(it.value, context)}`);
  const sorting =
    order.field === undefined
      ? `${order.descending ? 'newest' : 'oldest'} first`
      : `by ${field(order.field)}${order.descending ? ' descending' : ''}`;
  return `each ${kind}${tests.length > 0 ? ` whose ${tests.join(' and ')}` : ''}, ${sorting}${sort ? ' or as the request asks' : ''}${limit || page || offset ? ', in pages' : ''}`;
}

/** Says where a value is from even when it is a plain field. */
function describeOrigin(source: Source, context: Context): string {
  const text = describeSource(source, context);
  if (source.from === 'spelled') return describeOrigin(source.of, context);
  if (source.from === 'request') return `the request's ${text}`;
  if (source.from !== 'record') return text;
  if (source.path === '') return recordName(source.target, context);
  return `${source.target === 0 ? "the record's " : ''}${text}${source.before ? ' before the request' : ''}`;
}

/** Where each value of a response that is not a constant comes from. */
export function describeSlots(outcome: Outcome, context: Context): { path: string; source: string }[] {
  const lines: { path: string; source: string }[] = [];
  const walk = (slots: readonly Slot[], parent: string): void => {
    for (const { name, each, source, children, rest } of slots) {
      const path = childPath(parent, name);
      const query = typeof each === 'number' ? outcome.queries[each] : undefined;
      if (query) lines.push({ path, source: describeQuery(query, context) });
      else if (typeof each === 'object') lines.push({ path, source: `each of ${describeOrigin(each, context)}` });
      if (source) lines.push({ path, source: describeOrigin(source, context) });
      walk(children ?? [], path);
      if (rest)
        lines.push({
          path: concatPaths(path, '*'),
          source: `the other fields of ${describeOrigin(rest.source, context)}`,
        });
    }
  };
  if (Array.isArray(outcome.response)) walk(outcome.response, '');
  return lines;
}
