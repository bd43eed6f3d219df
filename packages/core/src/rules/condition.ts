import { z } from 'zod';
import type { RecordIndex } from '../state/state.js';
import { compareDecimals, isDecimal } from './decimal.js';
import { evaluate, evaluateText, identityOf } from './evaluate.js';
import type { Scope } from './scope.js';
import { sourceSchema } from './source.js';
import { canonical, canonicalField, isNull, itemsOf, PARENT, recordValue, sameValue, type Value } from './value.js';

const target = z.number().int().nonnegative();
const not = z.boolean().optional();

export const conditionSchema = z.discriminatedUnion('is', [
  z.object({ is: z.literal('absent'), target, not }),
  z.object({ is: z.literal('inState'), target, state: z.string(), not }),
  /** Some record of `kind` was created under the target. */
  z.object({ is: z.literal('parent'), target, kind: z.string(), not }),
  /** Absent, null, blank or an empty list. */
  z.object({ is: z.literal('missing'), value: sourceSchema, not }),
  z.object({ is: z.literal('numeric'), value: sourceSchema, not }),
  z.object({ is: z.literal('containing'), value: sourceSchema, text: z.string(), not }),
  z.object({ is: z.literal('oneOf'), value: sourceSchema, values: z.array(z.string()), not }),
  z.object({ is: z.literal('equal'), value: sourceSchema, other: sourceSchema, not }),
  z.object({ is: z.literal('greater'), value: sourceSchema, other: sourceSchema, not }),
  z.object({ is: z.literal('member'), value: sourceSchema, other: sourceSchema, by: z.string().optional(), not }),
  /** A record of `kind`, other than the one that the request is about, has this value in `field`. */
  z.object({ is: z.literal('taken'), value: sourceSchema, kind: z.string(), field: z.string(), not }),
  /** The connection has had `outcome`, and not `unless` since. */
  z.object({ is: z.literal('after'), outcome: z.string(), unless: z.string().optional(), not }),
  z.object({ is: z.literal('fact'), fact: z.string(), not }),
]);
export type Condition = z.infer<typeof conditionSchema>;

export function holds(condition: Condition, scope: Scope): boolean {
  const result = test(condition, scope);
  return result !== undefined && result !== (condition.not ?? false);
}

/** Undefined where there is nothing to compare: then neither the condition nor its negation holds. */
export function test(condition: Condition, scope: Scope): boolean | undefined {
  switch (condition.is) {
    case 'absent':
      return scope.subjects[condition.target]?.before === undefined;
    case 'inState': {
      const subject = scope.subjects[condition.target];
      const record = subject?.before ?? subject?.remains;
      return record && record.state === condition.state;
    }
    case 'parent': {
      const key = scope.subjects[condition.target]?.before?.key;
      return key === undefined ? undefined : scope.state.countOf(condition.kind, fieldIndex(PARENT), key) > 0;
    }
    case 'missing':
      return isMissing(evaluate(condition.value, scope));
    case 'numeric':
    case 'containing': {
      const text = evaluateText(condition.value, scope);
      if (text === undefined) return undefined;
      return condition.is === 'numeric' ? isDecimal(text) : text.includes(condition.text);
    }
    case 'oneOf': {
      const value = evaluate(condition.value, scope);
      return value.length === 0 ? undefined : condition.values.includes(canonical(value));
    }
    case 'equal': {
      const other = evaluate(condition.other, scope);
      return other.length === 0 ? undefined : sameValue(evaluate(condition.value, scope), other);
    }
    case 'greater': {
      const [a, b] = [evaluateText(condition.value, scope), evaluateText(condition.other, scope)];
      return a !== undefined && b !== undefined && isDecimal(a) && isDecimal(b) ? compareDecimals(a, b) > 0 : undefined;
    }
    case 'member': {
      const wanted = itemsOf(evaluate(condition.value, scope)).map(canonicalField);
      const members = itemsOf(evaluate(condition.other, scope)).map((member) => identityOf(member, condition.by));
      return wanted.length === 0 ? undefined : wanted.every((item) => members.includes(item));
    }
    case 'taken':
      return isTaken(condition, scope);
    case 'after':
      return Number(scope.session[condition.outcome] ?? 0) > Number(scope.session[condition.unless ?? ''] ?? 0);
    case 'fact':
      return scope.facts?.includes(condition.fact) ?? false;
  }
}

function isMissing(value: Value): boolean {
  const only = value[0];
  if (!only || isNull(only)) return true;
  return value.length === 1 && (typeof only.value === 'string' ? only.value.trim() : only.value).length === 0;
}

function isTaken({ value, kind, field }: Extract<Condition, { is: 'taken' }>, scope: Scope): boolean | undefined {
  const text = evaluateText(value, scope);
  if (text === undefined) return undefined;
  const main = scope.subjects[0]?.before;
  const isOwn = main?.kind === kind && canonical(recordValue(main, field)) === text;
  return scope.state.countOf(kind, fieldIndex(field), text) > Number(isOwn);
}

/** Finds live records by a field's value, or by any member of it. */
export function fieldIndex(path: string): RecordIndex {
  return {
    name: `field ${path}`,
    termsOf: (record) => (record.gone ? [] : itemsOf(recordValue(record, path)).map(canonicalField)),
  };
}
