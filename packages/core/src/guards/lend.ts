import { bestBy } from '../mining/tally.js';
import type { MinedOperation } from '../mining/trace.js';
import type { Guard, Operation, Outcome } from '../model/default-model.js';
import { type Condition, holds } from '../rules/condition.js';
import { sourcesIn } from '../rules/source.js';
import type { Slot } from '../rules/template.js';
import { STAGES } from './candidates.js';
import type { MinedGuards } from './mine-guards.js';

/** An operation of the model while it is being put together. */
export interface Draft {
  readonly mined: MinedOperation;
  readonly guards: MinedGuards['guards'];
  readonly otherwise: Operation['otherwise'];
  readonly outcomes: Outcome[];
}

interface Loan {
  readonly lender: Draft;
  readonly guard: MinedGuards['guards'][number];
  readonly outcome: Outcome;
}

/**
 * A short recording shows each refusal for few operations. Those that the protocol marks as refusals, and so do not
 * depend on the operation, are lent to the others that were never in that situation.
 */
export function lendRefusals(drafts: readonly Draft[]): void {
  const loans = drafts.flatMap((lender) =>
    lender.guards.flatMap((guard): Loan[] => {
      const outcome = lender.outcomes.find(({ name }) => name === guard.outcome) as Outcome;
      const { verdict } = lender.mined.outcomes.find(({ name }) => name === guard.outcome) ?? {};
      return guard.when.length === 1 && (verdict === 'refused' || verdict === 'absent')
        ? [{ lender, guard, outcome }]
        : [];
    }),
  );
  const isWrite = ({ outcomes }: Draft): boolean => outcomes.some(({ effects }) => effects.length > 0);
  const removesBlindly = acceptsRemovingAbsent(drafts);
  for (const draft of drafts) {
    for (const loan of loans.filter(({ guard }) => guard.stage === STAGES.caller)) {
      const condition = callerConditionFor(draft, loan);
      // Many services let anyone read, so a write's refusal says nothing about reads.
      if (condition && (isWrite(draft) || !isWrite(loan.lender))) borrow(draft, condition, loan, STAGES.caller);
    }
    draft.mined.targets.forEach((target, at) => {
      const isRequired =
        target.path !== undefined &&
        (draft.mined.type.parameters.includes(target.path) ||
          (at === 0 && draft.mined.events.every(({ scope }) => scope.subjects[0]?.key !== undefined))) &&
        !target.isCredential;
      const isCreated = draft.outcomes.some(({ effects }) =>
        effects.some((it) => it.renameTo === at || (it.target === at && it.becomes === 'present')),
      );
      if (!isRequired || isCreated || !draft.mined.events.every(({ scope }) => scope.subjects[at]?.before)) return;
      if (removesBlindly && at === 0 && draft.mined.intent === 'remove') return;
      borrow(draft, { is: 'absent', target: at }, absenceLoan(loans, target.kind), STAGES.existence);
    });
  }
}

/** A service that lets one kind of record be removed twice, and refuses that for none, treats all kinds so. */
function acceptsRemovingAbsent(drafts: readonly Draft[]): boolean {
  const removals = drafts
    .filter(({ mined }) => mined.intent === 'remove' && mined.targets[0]?.isAddressed)
    .flatMap(({ mined }) => mined.events)
    .filter(({ scope }) => !scope.subjects[0]?.before);
  return removals.length > 0 && removals.every(({ outcome }) => !outcome.refusal);
}

function targetOf({ guard }: Loan): number | undefined {
  const [condition] = guard.when;
  return condition?.is === 'absent' && !condition.not ? condition.target : undefined;
}

function absenceLoan(loans: readonly Loan[], kind: string): Loan | undefined {
  const fitting = loans.filter((loan) => loan.guard.stage === STAGES.existence && targetOf(loan) !== undefined);
  const isSameKind = (loan: Loan): boolean => loan.lender.mined.targets[targetOf(loan) as number]?.kind === kind;
  return bestBy(
    fitting,
    (loan) =>
      4 * Number(isSameKind(loan)) + 2 * Number(loan.lender.mined.intent === 'read') + Math.tanh(loan.guard.count / 10),
  );
}

/** The lender's condition in the borrower's terms, if the borrower has the credential and never failed it. */
function callerConditionFor({ mined }: Draft, loan: Loan): Condition | undefined {
  const lent = targetOf(loan);
  const target =
    lent === undefined
      ? undefined
      : mined.targets.findIndex((it) => it.isCredential && it.kind === loan.lender.mined.targets[lent]?.kind);
  const condition: Condition | undefined =
    target === undefined
      ? (loan.guard.when[0] as Condition)
      : target < 0
        ? undefined
        : ({ is: 'absent', target } as const);
  if (!condition || mined.events.some(({ scope }) => holds(condition, scope))) return undefined;
  const isCheckable = mined.events.every(({ scope }) => holds({ ...condition, not: !condition.not }, scope));
  return isCheckable ? condition : undefined;
}

/** What the lender says alike whether it accepts or refuses, such as its own name in a header, the borrower says its way. */
function responseFor(borrower: Draft, { lender, outcome }: Loan): Outcome['response'] {
  const [lenders, borrowers] = [lender, borrower].map(({ outcomes }) => outcomes.find((it) => !it.refusal)?.response);
  return Array.isArray(outcome.response) && Array.isArray(lenders) && Array.isArray(borrowers)
    ? reworded(outcome.response, lenders, borrowers)
    : outcome.response;
}

function reworded(slots: readonly Slot[], lenders: readonly Slot[], borrowers: readonly Slot[]): Slot[] {
  const inside = ({ children, value }: Slot): readonly Slot[] | undefined =>
    children ?? (typeof value === 'object' ? value : undefined);
  return slots.map((slot) => {
    const [theirs, ours] = [lenders, borrowers].map((among) => among.find(({ name }) => name === slot.name));
    if (!theirs || !ours) return slot;
    if (typeof slot.value === 'string')
      return slot.value === theirs.value && typeof ours.value === 'string' && ours.value !== slot.value ? ours : slot;
    const below = inside(slot);
    const children = below && reworded(below, inside(theirs) ?? [], inside(ours) ?? []);
    return children?.some((child, at) => child !== below?.[at]) ? { ...slot, value: undefined, children } : slot;
  });
}

function borrow(draft: Draft, condition: Condition, loan: Loan | undefined, stage: number): void {
  if (draft.guards.some(({ when }) => JSON.stringify(when) === JSON.stringify([condition]))) return;
  const lentBy = loan?.lender.mined.type.name;
  const name = loan ? `${loan.outcome.name} (as ${lentBy})` : 'no such record';
  if (!draft.outcomes.some((outcome) => outcome.name === name)) {
    const response = loan ? structuredClone(responseFor(draft, loan)) : 'absent';
    for (const source of sourcesIn(response)) {
      if ('target' in source && source.target >= 0)
        Object.assign(source, { target: condition.is === 'absent' ? condition.target : 0 });
    }
    draft.outcomes.push({ name, count: 0, refusal: true, effects: [], queries: [], response, lentBy });
  }
  const guard: Guard = { when: [condition], outcome: name, count: 0 };
  const place = draft.guards.findIndex((other) => other.stage > stage);
  draft.guards.splice(place < 0 ? draft.guards.length : place, 0, { ...guard, stage });
}
