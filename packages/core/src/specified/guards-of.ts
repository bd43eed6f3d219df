import { increment } from '../formats/collections.js';
import { commonest } from '../mining/tally.js';
import type { Event, MinedOutcome, Trace } from '../mining/trace.js';
import type { Condition } from '../rules/condition.js';
import { type Case, decide, meets, type ReadOf } from './cases.js';
import type { Policies } from './policies.js';

/** Without an outcome, the specification's own reply is given. */
export interface Ruling {
  readonly when: readonly Condition[];
  readonly outcome: MinedOutcome | undefined;
  readonly count: number;
  /** It was not seen in this case, and is expected from a policy. */
  readonly presumed?: boolean;
}

export interface Rulings {
  readonly guards: readonly Ruling[];
  readonly otherwise: ReadonlyMap<MinedOutcome, number>;
}

/** One decision list for an operation's cases: each obstacle with what qualifies it, and then the case without any. */
export function guardsOf(cases: readonly Case[], policies: Policies, trace: Trace, readOf: ReadOf): Rulings {
  const lists = cases.map((it) => ({ obstacle: it.obstacle, ...rulingsIn(it, policies, trace, readOf) }));
  const guards: Ruling[] = [];
  // A ruling that leads every case needs saying only once.
  for (let [lead] = lists[0]?.rulings ?? []; lead; [lead] = lists[0]?.rulings ?? []) {
    const { when, outcome } = lead;
    const same = (ruling?: Ruling): boolean => ruling?.outcome === outcome && ruling?.when === when;
    if (!lists.every(({ rulings }) => same(rulings[0]))) break;
    const count = lists.reduce((sum, { rulings }) => sum + (rulings.shift()?.count ?? 0), 0);
    guards.push({ when, outcome, count, presumed: true });
  }
  const otherwise = new Map<MinedOutcome, number>();
  for (const { obstacle, rulings, rest } of lists) {
    if (obstacle === undefined) {
      guards.push(...rulings);
      for (const { outcome } of rest) increment(otherwise, outcome);
    } else {
      const fact: Condition = { is: 'fact', fact: obstacle };
      guards.push(...[...rulings, rulingFor([], rest)].map((ruling) => ({ ...ruling, when: [fact, ...ruling.when] })));
    }
  }
  return { guards, otherwise };
}

function rulingFor(when: readonly Condition[], events: readonly Event[]): Ruling {
  const outcome = commonest(events.map((event) => event.outcome));
  return { when, outcome, count: events.filter((event) => event.outcome === outcome).length };
}

function rulingsIn(
  within: Case,
  policies: Policies,
  trace: Trace,
  readOf: ReadOf,
): { rulings: Ruling[]; rest: readonly Event[] } {
  const rulings: Ruling[] = [];
  /** Adds the rulings that tell these events apart, and returns the events that none of them settles. */
  const refine = (events: readonly Event[], under: readonly Condition[]): readonly Event[] =>
    decide(events, trace, readOf).reduce((left, { when }) => {
      const settled = left.filter((event) => meets(event, when));
      if (settled.length > 0) rulings.push(rulingFor([...under, ...when], settled));
      return left.filter((event) => !meets(event, when));
    }, events);

  let rest = within.events;
  for (const policy of policies.all) {
    const tried = rest.filter((event) => meets(event, policy.when));
    if (tried.length === 0) {
      const outcome = policies.presumed(policy, within);
      if (outcome) rulings.push({ when: policy.when, outcome, count: 0, presumed: true });
    } else if (policies.explains(policy, tried)) {
      rulings.push(rulingFor(policy.when, refine(tried, policy.when)));
      rest = rest.filter((event) => !meets(event, policy.when));
    }
  }
  rest = refine(rest, []);
  return { rulings, rest };
}
