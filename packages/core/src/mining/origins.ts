import { groupBy } from '../formats/collections.js';
import { type Field, isPositional } from '../message/message.js';
import { childPath, lastName } from '../message/path.js';
import { calculate, isDecimal, withScale } from '../rules/decimal.js';
import { TEXT_CONVERSIONS } from '../rules/evaluate.js';
import type { Scope, Subject } from '../rules/scope.js';
import { CURRENT_ITEM, fromRequest, QUERY_FACTS, type Source } from '../rules/source.js';
import { canonical, HIDDEN, itemsOf, leaf, textOf, type Value } from '../rules/value.js';
import type { CellReader } from './cells.js';
import { isDistinctive, isIdentifierName, sameName } from './lexicon.js';
import { splitAround } from './text-spans.js';

/** A value that a rule could use in one event. */
export interface Origin {
  readonly source: Source;
  readonly path: string;
  readonly value: Value;
  readonly text: string | undefined;
  /** Added to the cost of any rule that uses it, so that the plainest of equal explanations wins. */
  readonly cost: number;
  /** The protocol says that it has no bearing, so only a value that varies can be an echo of it. */
  readonly isIncidental?: boolean;
}

export interface Origins {
  readonly all: readonly Origin[];
  readonly byValue: ReadonlyMap<string, readonly Origin[]>;
}

/** A possible rule. The cost of a constant is {@link CONSTANT_COST}. */
export interface Proposal {
  readonly source: Source;
  readonly cost: number;
  readonly isIncidental?: boolean;
}

export const CONSTANT_COST = 2;
/** Replies repeat paging parameters under kindred names. */
const PAGING = [/skip|offset|start/i, /limit|size|per.?page/i, /page(.?(no|number))?$/i];
const MOST_ORIGINS_COMBINED = 24;
const LONGEST_TEMPLATE = 2000;

function comparable(value: Value): string {
  const text = canonical(value);
  return text.includes('.') && isDecimal(text) ? withScale(text, 0) : text;
}

function visitNodes(fields: readonly Field[], parent: string, visit: (path: string, value: Value) => void): void {
  for (const [name, value] of groupBy(fields, (field) => field.name)) {
    const path = childPath(parent, name);
    const [only] = value;
    if (only?.type || typeof only?.value === 'string' || only?.value.length) visit(path, value);
    if (
      only &&
      value.length === 1 &&
      typeof only.value !== 'string' &&
      (only.type !== 'list' || only.value.length === 1)
    ) {
      visitNodes(only.value, path, visit);
    }
  }
}

/** With `afterWrites`, also what only a response can see: the records as written, and the results of queries. */
export function originsIn(scope: Scope, reader: CellReader, afterWrites: boolean): Origins {
  const all: Origin[] = [];
  const add = (source: Source, path: string, value: Value, cost: number, isIncidental?: boolean): void => {
    all.push({ source, path, value, text: textOf(value), cost, isIncidental });
  };
  const addSubject = ({ key, before, after }: Subject, target: number): void => {
    const distance = target === CURRENT_ITEM ? -0.1 : target / 20;
    if (key) add({ from: 'key', target }, 'id', leaf(key), distance - 0.1);
    const versions =
      afterWrites && after && after !== before ? [after, before] : [afterWrites ? (after ?? before) : before];
    versions.forEach((record, at) => {
      const isBefore = !afterWrites || at === 1;
      const note = (path: string, value: Value): void =>
        add(
          { from: 'record', target, path, ...(isBefore && { before: true }) },
          path,
          value,
          distance + (isBefore ? 0.3 : 0.2) + (path.startsWith(HIDDEN) ? 0.2 : 0),
        );
      visitNodes(record?.fields ?? [], '', note);
      visitNodes(record?.hidden ?? [], HIDDEN.slice(0, -1), note);
    });
  };

  scope.subjects.forEach(addSubject);
  if (scope.item) addSubject(scope.item, CURRENT_ITEM);
  const roles = new Map(reader.cells(scope.request, 'client').map(({ path, role }) => [path, role]));
  visitNodes(scope.request, '', (path, value) => {
    const isLeaf = textOf(value) !== undefined;
    const isIncidental = roles.get(path) === 'keyword' || (isLeaf && !roles.has(path) && !path.includes('#'));
    if (roles.get(path) === 'correlation') add(fromRequest(path), path, value, -3);
    else add(fromRequest(path), path, value, path.includes('#') ? 0.4 : 0, isIncidental);
  });
  visitNodes(scope.reading?.slice(1) ?? [], '', (path, value) => add({ from: 'reading', path }, path, value, -0.2));
  for (const [query, result] of afterWrites ? (scope.results ?? []).entries() : []) {
    for (const [at, fact] of QUERY_FACTS.entries()) {
      const text = result.fact(fact);
      if (text !== undefined) add({ from: 'query', query, fact }, fact, leaf(text), at / 100 - 1.2);
    }
  }
  return { all, byValue: groupBy(all, ({ value }) => comparable(value)) };
}

/** What it costs to believe that the field at `path` copies `origin`. */
export function copyCost(origin: Origin, path: string): number {
  const isKey = origin.source.from === 'key';
  if (isKey ? isIdentifierName(path) : sameName(origin.path, path)) return origin.cost;
  const isTelling = origin.text === undefined ? canonical(origin.value).length > 4 : isDistinctive(origin.text);
  if (
    origin.source.from === 'request' &&
    PAGING.some((names) => names.test(lastName(origin.path)) && names.test(lastName(path)))
  )
    return 0.5;
  const looksBack = 'before' in origin.source && /prev|old|before|former/i.test(lastName(path));
  return origin.cost + (looksBack ? 0.5 : isTelling ? 1 : isKey ? 2.2 : 3);
}

/** The rules that would give `wanted` at `path` in this event, other than a constant. */
export function proposalsFor(wanted: Value, path: string, origins: Origins): Proposal[] {
  const equal = origins.byValue.get(comparable(wanted)) ?? [];
  const proposals: Proposal[] = equal.map((origin) => ({ ...origin, cost: copyCost(origin, path) }));
  const text = textOf(wanted);
  if (text === undefined) return proposals;
  if (isDecimal(text)) return [...proposals, ...numberProposals(text, path, origins)];
  if (equal.length > 0 || text.length > LONGEST_TEMPLATE) return proposals;
  return [...conversionProposals(text, origins), ...templateProposals(text, origins)];
}

function numberProposals(text: string, path: string, { all }: Origins): Proposal[] {
  const sizes = all.filter(
    ({ value, text: own, source }) =>
      (own === undefined || (source.from === 'record' && all.length < 40)) &&
      value[0]?.type !== 'object' &&
      String(itemsOf(value).length) === text,
  );
  const isCount = /count|total|size|num|length/i.test(lastName(path));
  const proposals = sizes.map(
    ({ source, cost }): Proposal => ({
      source: { from: 'converted', to: 'size', of: source },
      cost: cost + (isCount ? 2.1 : 3.5),
    }),
  );
  for (const { source, value } of all) {
    if (source.from !== 'record' || (value.length === 1 && value[0]?.type !== 'list')) continue;
    const size = (before: boolean): Source => ({ from: 'converted', to: 'size', of: { ...source, before } });
    proposals.push(
      ...[true, false].map(
        (shrinks): Proposal => ({ source: { from: 'minus', left: size(shrinks), right: size(!shrinks) }, cost: 3.2 }),
      ),
    );
  }
  const numbers = all.filter(
    (origin) => !origin.isIncidental && origin.source.from !== 'key' && isDecimal(origin.text ?? ''),
  );
  const wanted = withScale(text, 0);
  for (const left of numbers.length <= MOST_ORIGINS_COMBINED ? numbers : []) {
    if (calculate('minus', '0', left.text as string) === wanted && wanted !== '0') {
      proposals.push({
        source: { from: 'minus', left: { from: 'constant', value: leaf('0') }, right: left.source },
        cost: 3,
      });
    }
    for (const right of numbers) {
      for (const from of left === right ? [] : (['plus', 'minus', 'times'] as const)) {
        if (calculate(from, left.text as string, right.text as string) !== wanted) continue;
        proposals.push({
          source: { from, left: left.source, right: right.source },
          cost: 4 + Math.abs(left.cost) + Math.abs(right.cost),
        });
      }
    }
  }
  return proposals;
}

function conversionProposals(text: string, { all }: Origins): Proposal[] {
  return all.flatMap(({ source, text: own, cost, isIncidental }) => {
    if (
      own === undefined ||
      isIncidental ||
      own.length < text.length / 3 ||
      own.length > 3 * text.length + 8 ||
      !isDistinctive(text)
    )
      return [];
    const fitting = (['lower', 'upper', 'trimmed', 'slug', 'escaped'] as const).filter(
      (to) => TEXT_CONVERSIONS[to](own) === text,
    );
    return fitting.map(
      (to, at): Proposal => ({ source: { from: 'converted', to, of: source }, cost: cost + 1.5 + at / 10 }),
    );
  });
}

/** Readings of `text` as fixed words around values: with all that fit, with the telling ones, and with each alone. */
function templateProposals(text: string, { all }: Origins): Proposal[] {
  const embedded = all
    .flatMap((origin): Origin[] => {
      if (!origin.text || origin.isIncidental) return [];
      const escaped = TEXT_CONVERSIONS.escaped(origin.text);
      if (escaped === origin.text || !text.includes(escaped)) return [origin];
      return [origin, { ...origin, text: escaped, source: { from: 'converted', to: 'escaped', of: origin.source } }];
    })
    .filter((origin) => text.includes(origin.text as string) && splitAround(text, origin.text as string).length > 1)
    .sort((a, b) => (b.text as string).length - (a.text as string).length || a.cost - b.cost)
    .slice(0, MOST_ORIGINS_COMBINED);
  const isTelling = ({ source, text: own, path }: Origin): boolean =>
    source.from === 'key' || source.from === 'reading' || isPositional(lastName(path)) || isDistinctive(own as string);
  const selections = [
    embedded.filter(isTelling),
    embedded,
    embedded.toReversed(),
    ...embedded.slice(0, 6).map((origin) => [origin]),
  ];
  return selections.flatMap((selection) => {
    let parts: (string | Origin)[] = [text];
    for (const origin of selection) {
      parts = parts.flatMap((part) =>
        typeof part === 'string'
          ? splitAround(part, origin.text as string).flatMap((piece, at) => (at === 0 ? [piece] : [origin, piece]))
          : [part],
      );
    }
    const used = parts.filter((part) => typeof part !== 'string');
    if (used.length === 0) return [];
    const source: Source = {
      from: 'text',
      parts: parts.filter((part) => part !== '').map((part) => (typeof part === 'string' ? part : part.source)),
    };
    const cost = used.reduce(
      (sum, origin) => sum + Math.max(-0.1, origin.cost) / 4 + (isTelling(origin) ? -0.1 : 2),
      1.6,
    );
    return [{ source, cost }];
  });
}
