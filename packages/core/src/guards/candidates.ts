import { entryOf, spread } from '../formats/collections.js';
import { lastName } from '../message/path.js';
import { isDistinctive, sameName } from '../mining/lexicon.js';
import { shareOf, tally } from '../mining/tally.js';
import type { Event, MinedOperation, Trace } from '../mining/trace.js';
import type { Kind } from '../model/default-model.js';
import type { Condition } from '../rules/condition.js';
import { isDecimal } from '../rules/decimal.js';
import { evaluate } from '../rules/evaluate.js';
import { constant, fromRequest, type Source } from '../rules/source.js';
import {
  canonical,
  canonicalField,
  compareLeaves,
  HIDDEN,
  itemsOf,
  leaf,
  PARENT,
  textOf,
  type Value,
} from '../rules/value.js';

export interface Candidate {
  readonly condition: Condition;
  /** The bits that it must save to be believed. */
  readonly cost: number;
  /** Services check the caller first, then the request, then the records. It orders guards that never met. */
  readonly stage: number;
}

export const STAGES = { caller: 0, request: 1, existence: 2, state: 3, data: 4 } as const;

/** A source, with what it gave in the events that the guards are learned from. */
interface Operand {
  readonly source: Source;
  readonly path: string;
  readonly values: readonly Value[];
  readonly texts: ReadonlyMap<string, number>;
  readonly isNumeric: boolean;
  readonly isSecret: boolean;
}

const MOST_REQUEST_FIELDS = 60;
const MOST_RECORD_FIELDS = 80;
const MOST_LISTED_VALUES = 8;

function operandOf(source: Source, path: string, events: readonly Event[], isSecret = false): Operand {
  const values = events.map(({ scope }) => evaluate(source, scope));
  const texts = values.flatMap((value) => textOf(value) ?? []);
  return { source, path, values, texts: tally(texts), isNumeric: shareOf(texts, isDecimal) > 0.5, isSecret };
}

/** Every condition worth trying for an operation. Each is also tried negated. */
export function candidatesFor(
  operation: MinedOperation,
  events: readonly Event[],
  kinds: ReadonlyMap<string, Kind>,
  trace: Trace,
): Candidate[] {
  const secrets = new Map<string, boolean>();
  for (const { request } of spread(events, 300)) {
    for (const { path, role } of trace.reader.dataCells(request, 'client')) {
      entryOf(secrets, path, () => role === 'secret');
    }
  }
  const asked = [...secrets]
    .slice(0, MOST_REQUEST_FIELDS)
    .map(([path, isSecret]) => operandOf(fromRequest(path), path, events, isSecret));
  const candidates = asked.flatMap((operand) => requestCandidates(operand, events, operation));
  const add = (condition: Condition, cost: number, stage: number = STAGES.data): void => {
    candidates.push({ condition, cost, stage });
  };
  for (const fact of new Set(events.flatMap(({ scope }) => scope.facts ?? [])))
    add({ is: 'fact', fact }, 1, STAGES.existence);

  operation.targets.forEach((target, at) => {
    const kind = kinds.get(target.kind) as Kind;
    if (!target.issued) {
      add({ is: 'absent', target: at }, at / 100, target.isCredential ? STAGES.caller : STAGES.existence);
      const states = new Set(
        events.flatMap(({ scope }) => (scope.subjects[at]?.before ?? scope.subjects[at]?.remains)?.state ?? []),
      );
      for (const state of states)
        add({ is: 'inState', target: at, state }, kind.goneStates?.includes(state) ? 1 : 3.2, STAGES.state);
      for (const child of kinds.values())
        if (child.parent?.kind === kind.name) add({ is: 'parent', target: at, kind: child.name }, 3.5);
    }
    const fields = kind.fields.slice(0, MOST_RECORD_FIELDS);
    // What every request says cannot be unique.
    const varying = asked.filter(({ texts }) => texts.size > 1 || asked.every((other) => other.texts.size <= 1));
    for (const operand of at === 0 || target.issued ? varying : []) {
      for (const field of fields.filter(
        (it) => it !== PARENT && sameName(it, operand.path) && it !== kind.keyField?.path,
      )) {
        add(
          { is: 'taken', value: operand.source, kind: kind.name, field },
          (operand.isNumeric ? 4 : 1.5) + Number(field.startsWith(HIDDEN)) / 10,
        );
      }
    }
    if (at > 0 && target.path !== undefined && kind.keyField && target.kind === operation.targets[0]?.kind) {
      add({ is: 'taken', value: fromRequest(target.path), kind: kind.name, field: kind.keyField.path }, 1);
    }
    if (target.issued) return;
    const held = fields
      .filter((path) => path !== PARENT && path !== kind.keyField?.path)
      .map((path) => operandOf({ from: 'record', target: at, path, before: true }, path, events));
    for (const field of held)
      candidates.push(
        ...recordCandidates(field),
        ...asked.flatMap((operand) => (operand.path === target.path ? [] : pairCandidates(operand, field))),
      );
    for (const a of held.filter(({ isNumeric }) => isNumeric).slice(0, 6)) {
      for (const b of held.filter((other) => other.isNumeric && other !== a).slice(0, 6))
        add({ is: 'greater', value: a.source, other: b.source }, 7);
    }
    const parent = operation.targets.findIndex(
      (other) => other.kind === kind.parent?.kind && other.kind !== kind.name && !other.issued,
    );
    if (parent >= 0 && target.within === undefined) {
      add(
        {
          is: 'equal',
          value: { from: 'key', target: parent, stored: true },
          other: { from: 'record', target: at, path: PARENT, before: true },
        },
        1.5,
        STAGES.existence,
      );
    }
  });
  for (const [a, b] of asked.length <= 8
    ? asked.flatMap((first, at) => asked.slice(at + 1).map((second) => [first, second] as const))
    : []) {
    if (meets(a, b)) add({ is: 'equal', value: a.source, other: b.source }, 4, STAGES.request);
    if (a.isNumeric && b.isNumeric) add({ is: 'greater', value: a.source, other: b.source }, 8, STAGES.request);
  }
  // Where each record has its own secret, the few that were recorded are not the only right ones.
  const stored = asked.filter(
    ({ isSecret, source }) =>
      isSecret &&
      candidates.some(({ condition: it }) => it.is === 'equal' && it.value === source && it.other.from === 'record'),
  );
  return candidates.filter(
    ({ condition }) => condition.is !== 'oneOf' || !stored.some(({ source }) => source === condition.value),
  );
}

function meets(a: Operand, b: Operand): boolean {
  return a.values.some((value, at) => value.length > 0 && canonical(value) === canonical(b.values[at] ?? []));
}

function requestCandidates(operand: Operand, events: readonly Event[], { targets }: MinedOperation): Candidate[] {
  const { source: value, isSecret, isNumeric, texts, path } = operand;
  const isCredential = isSecret && !targets.some((target) => target.path === path && !target.isCredential);
  const stage = isCredential ? STAGES.caller : STAGES.request;
  const candidates: Candidate[] = [{ condition: { is: 'missing', value }, cost: isSecret ? 0.5 : 1.5, stage }];
  const add = (condition: Condition, cost: number): void => {
    candidates.push({ condition, cost, stage });
  };
  if (isNumeric) {
    add({ is: 'numeric', value }, 3);
    add({ is: 'greater', value, other: constant(leaf('0')) }, 3);
    add({ is: 'greater', value: constant(leaf('0')), other: value }, 3.1);
    if (!targets.some((target) => target.path === path)) candidates.push(...thresholds(operand, events, stage));
  } else if (/mail/i.test(lastName(path))) add({ is: 'containing', value, text: '@' }, 3);

  const accepted = tally(
    events.flatMap(({ outcome }, at) => (outcome.refusal ? [] : (textOf(operand.values[at] ?? []) ?? []))),
  );
  const uses = [...accepted.values()].reduce((sum, count) => sum + count, 0);
  const isKey = targets.some((target) => target.path === path);
  if (!isKey && accepted.size > 0 && accepted.size <= MOST_LISTED_VALUES && (isSecret || uses >= 3 * accepted.size)) {
    add({ is: 'oneOf', value, values: [...accepted.keys()].sort() }, isSecret ? 2.6 : 4 + accepted.size);
  }
  if (!isKey && texts.size <= MOST_LISTED_VALUES)
    for (const text of texts.keys()) add({ is: 'oneOf', value, values: [text] }, 6);
  return candidates;
}

/** The bounds of the numbers that were accepted, moved out to a round number where the refused ones allow. */
function thresholds({ source, values }: Operand, events: readonly Event[], stage: number): Candidate[] {
  const numbers = (refused: boolean): string[] =>
    values
      .flatMap((value, at) =>
        events[at]?.outcome.refusal === refused && isDecimal(textOf(value) ?? '') ? [textOf(value) as string] : [],
      )
      .sort(compareLeaves);
  const [accepted, refused] = [numbers(false), numbers(true)];
  const [lowest, highest] = [accepted[0], accepted.at(-1)];
  if (lowest === undefined || highest === undefined) return [];
  const above = Number(refused.find((text) => compareLeaves(text, highest) > 0) ?? highest);
  const round = [1e6, 1e5, 1e4, 5000, 1000, 500, 100, 50, 10]
    .map((unit) => Math.ceil(Number(highest) / unit) * unit)
    .find((it) => it < above);
  return [
    {
      condition: { is: 'greater', value: source, other: constant(leaf(round === undefined ? highest : String(round))) },
      cost: 9,
      stage,
    },
    { condition: { is: 'greater', value: constant(leaf(lowest)), other: source }, cost: 9, stage },
  ];
}

function recordCandidates({ source: value, texts, isNumeric, values }: Operand): Candidate[] {
  const conditions: [Condition, number][] = [[{ is: 'missing', value }, 3.4]];
  if (isNumeric) {
    conditions.push(
      [{ is: 'equal', value, other: constant(leaf('0')) }, 2.5],
      [{ is: 'greater', value, other: constant(leaf('0')) }, 2.6],
    );
    conditions.push([{ is: 'numeric', value }, 4]);
  }
  const isStatus = texts.size <= MOST_LISTED_VALUES && (texts.size <= 2 || values.length >= 2 * texts.size);
  for (const text of isStatus ? texts.keys() : [])
    conditions.push([{ is: 'oneOf', value, values: [text] }, isNumeric ? 6 : 3 + Math.max(0, texts.size - 3) / 2]);
  return conditions.map(([condition, cost]) => ({
    condition,
    cost,
    stage: condition.is === 'oneOf' ? STAGES.state : STAGES.data,
  }));
}

function pairCandidates(asked: Operand, held: Operand): Candidate[] {
  const [value, other] = [asked.source, held.source];
  const penalty = Number(held.path.startsWith(HIDDEN) && !asked.isSecret) / 5;
  const conditions: [Condition, number][] = [];
  const isNamed = sameName(asked.path, held.path);
  if (meets(asked, held) || (isNamed && asked.isSecret && held.texts.size > 0))
    conditions.push([{ is: 'equal', value, other }, isNamed || [...asked.texts.keys()].some(isDistinctive) ? 1.8 : 4]);
  if (asked.isNumeric && held.isNumeric)
    conditions.push([{ is: 'greater', value, other }, 2], [{ is: 'greater', value: other, other: value }, 2.8]);
  const isSet = held.values.some((it) => it.length > 1 || it[0]?.type === 'list');
  const keysOf = (by: string | undefined, list: Value): string[] =>
    itemsOf(list).map((item) =>
      by === undefined
        ? canonicalField(item)
        : typeof item.value === 'string'
          ? ''
          : (item.value.find(({ name }) => name === by)?.value ?? '').toString(),
    );
  const inner = held.values
    .flatMap((list) => itemsOf(list).slice(0, 1))
    .find((item) => typeof item.value !== 'string')?.value;
  for (const by of isSet ? [undefined, ...(typeof inner === 'object' ? inner.map(({ name }) => name) : [])] : []) {
    const isEverMember = asked.values.some((it, at) =>
      itemsOf(it).some((item) => keysOf(by, held.values[at] ?? []).includes(canonicalField(item))),
    );
    if (isEverMember) conditions.push([{ is: 'member', value, other, ...(by !== undefined && { by }) }, 1.6]);
  }
  return conditions.map(([condition, cost]) => ({ condition, cost: cost + penalty, stage: STAGES.data }));
}
