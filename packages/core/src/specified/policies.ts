import { countOf, shareOf } from '../mining/tally.js';
import type { Event, MinedOperation, MinedOutcome, Trace } from '../mining/trace.js';
import type { Condition } from '../rules/condition.js';
import { type Case, decide, meets, type ReadOf } from './cases.js';

/** A refusal that the specification does not call for, and the facts under which the service gives it. */
export interface Policy {
  readonly when: readonly Condition[];
  readonly departure: string;
  /** How each operation that was seen to refuse for this reason did so. */
  readonly outcomes: Map<MinedOperation, MinedOutcome>;
}

const NEARLY_ALL = 0.9;

/** The policies that the recording shows by contrast, and how far each reaches where it was never tried. */
export class Policies {
  /** The narrower first. */
  readonly all: readonly Policy[];
  /** For each policy, the cases in which its facts held and the service did not refuse for them. */
  readonly #overruled: ReadonlyMap<Policy, readonly Case[]>;
  readonly #writers: ReadonlySet<MinedOperation>;
  readonly #readOf: ReadOf;

  constructor(cases: readonly Case[], trace: Trace, readOf: ReadOf) {
    this.#readOf = readOf;
    this.#writers = new Set(trace.operations.filter(({ events }) => events.some((event) => readOf(event).writes)));
    const found = new Map<string, Policy>();
    for (const { operation, events } of cases.toSorted((a, b) => Number(!!a.obstacle) - Number(!!b.obstacle))) {
      for (const { when, outcome } of decide(events, trace, readOf)) {
        const { departure } = readOf(events.find((event) => event.outcome === outcome) as Event);
        if (!outcome.refusal || departure === '' || when.some(({ is }) => is !== 'fact')) continue;
        const name = JSON.stringify([when, departure]);
        const policy = found.get(name) ?? { when, departure, outcomes: new Map() };
        if (!policy.outcomes.has(operation)) policy.outcomes.set(operation, outcome);
        found.set(name, policy);
      }
    }
    const reach = new Map(
      [...found.values()].map((it) => [it, countOf(trace.events, (event) => meets(event, it.when))]),
    );
    this.all = [...reach].sort(([, a], [, b]) => a - b).map(([policy]) => policy);
    this.#overruled = new Map(this.all.map((policy) => [policy, cases.filter((it) => this.#overrules(it, policy))]));
  }

  /** True if these events were refused in the policy's way. */
  explains({ departure }: Policy, events: readonly Event[]): boolean {
    return shareOf(events, (event) => this.#readOf(event).departure === departure) >= NEARLY_ALL;
  }

  /**
   * The refusal to expect in a case where the policy's facts never held. One kind of write is refused like another. An
   * obstacle that was seen to come before the policy always does, and so does any absence if one did.
   */
  presumed(policy: Policy, untried: Case): MinedOutcome | undefined {
    const { operation, obstacle } = untried;
    const comesFirst = (other: Case): boolean =>
      other.obstacle === undefined
        ? other.operation === operation
        : other.obstacle === obstacle || (this.#isAbsence(other) && this.#isAbsence(untried));
    const isKin = (other: MinedOperation): boolean =>
      other === operation || (this.#writers.has(other) && this.#writers.has(operation));
    if (this.#overruled.get(policy)?.some((other) => isKin(other.operation) && comesFirst(other))) return undefined;
    const lent = [...policy.outcomes].find(([lender]) => isKin(lender))?.[1];
    // The operation's own wording of this refusal is better than another's, whatever brought it about.
    const worded = lent && operation.outcomes.find(({ events }) => this.explains(policy, events));
    return policy.outcomes.get(operation) ?? worded ?? lent;
  }

  #overrules({ events }: Case, { when }: Policy): boolean {
    const tried = events.filter((event) => meets(event, when));
    return shareOf(tried, (event) => this.#readOf(event).departure === '') > 1 - NEARLY_ALL;
  }

  #isAbsence({ events }: Case): boolean {
    return events[0] !== undefined && this.#readOf(events[0]).expected === 'absent';
  }
}
