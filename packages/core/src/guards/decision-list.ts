import { entryOf } from '../formats/collections.js';
import { bestBy, tally } from '../mining/tally.js';
import type { Event, MinedOutcome } from '../mining/trace.js';
import { type Condition, test } from '../rules/condition.js';
import type { Candidate } from './candidates.js';
import { quotedBy } from './quotes.js';

export interface Decision {
  readonly when: readonly Condition[];
  readonly outcome: MinedOutcome;
  readonly stage: number;
}

interface Option {
  readonly when: readonly Condition[];
  readonly cost: number;
  readonly stage: number;
  /** 1 for each event in which it holds. */
  readonly holds: Uint8Array;
}

interface Rated {
  readonly option: Option;
  readonly outcome: MinedOutcome;
  readonly hits: number;
  readonly misses: number;
  readonly worth: number;
}

const MOST_DECISIONS = 24;
const MOST_PAIRED = 14;
const QUOTED_BITS = 1.5;
const PAIR_COST = 2;
const NEARLY_PURE = 0.97;
const MOSTLY = 0.7;

/**
 * Learns a short list of conditions, each of which settles one outcome among the events that the earlier ones leave.
 * The `usual` outcome needs none. A condition is believed only if it saves more bits than it costs.
 */
export function learnDecisions(
  events: readonly Event[],
  candidates: readonly Candidate[],
  usual: MinedOutcome,
): Decision[] {
  const options = candidates.flatMap((candidate) => optionsOf(candidate, events));
  const discounted = new Map<MinedOutcome, Option[]>();
  // A refusal tends to mention its reason.
  const optionsFor = (outcome: MinedOutcome): Option[] =>
    entryOf(discounted, outcome, () => {
      const isQuoted = quotedBy(outcome);
      return options.map((option) =>
        option.when.some(isQuoted) ? { ...option, cost: Math.max(0.3, option.cost - QUOTED_BITS) } : option,
      );
    });
  let left = [...events.keys()];
  const decisions: Decision[] = [];
  while (decisions.length < MOST_DECISIONS) {
    const counts = tally(left.map((at) => (events[at] as Event).outcome));
    const outcomes = [...counts.keys()].filter((outcome) => outcome !== usual);
    if (outcomes.length === 0 || counts.size === 1) break;
    const rate = (option: Option, outcome: MinedOutcome): Rated =>
      rateOption(option, outcome, events, left, counts.get(outcome) ?? 0);
    const singles = outcomes.map((outcome) =>
      optionsFor(outcome)
        .map((option) => rate(option, outcome))
        .filter(({ hits }) => hits > 0),
    );
    const pairs = (): Rated[][] =>
      singles.map((rated) => pairsOf(rated).map(({ option, outcome }) => rate(option, outcome)));
    const next = firstToCheck(singles, NEARLY_PURE, pairs) ?? firstToCheck(singles, MOSTLY, () => []);
    if (!next) break;
    decisions.push({ when: next.option.when, outcome: next.outcome, stage: next.option.stage });
    left = left.filter((at) => !next.option.holds[at]);
  }
  return decisions;
}

function optionsOf({ condition, cost, stage }: Candidate, events: readonly Event[]): Option[] {
  const results = events.map(({ scope }) => test(condition, scope));
  return [true, false].flatMap((wanted) => {
    const holds = Uint8Array.from(results, (result) => Number(result === wanted));
    if (!holds.includes(1) || !holds.includes(0)) return [];
    // That a field is merely given, or a record merely there, is seldom the reason for a refusal.
    const isOdd = !wanted && (condition.is === 'missing' || condition.is === 'taken' || condition.is === 'fact');
    return [
      {
        when: [wanted ? condition : { ...condition, not: true }],
        cost: cost + (isOdd ? 3 : wanted ? 0 : 0.05),
        stage,
        holds,
      },
    ];
  });
}

function rateOption(
  option: Option,
  outcome: MinedOutcome,
  events: readonly Event[],
  left: readonly number[],
  total: number,
): Rated {
  let [hits, misses] = [0, 0];
  for (const at of left) {
    if (!option.holds[at]) continue;
    if ((events[at] as Event).outcome === outcome) hits++;
    else misses++;
  }
  const bits = (part: number, whole: number): number =>
    (part === 0 ? 0 : part * Math.log2(whole / part)) +
    (part === whole ? 0 : (whole - part) * Math.log2(whole / (whole - part)));
  const saved = bits(total, left.length) - bits(hits, hits + misses) - bits(total - hits, left.length - hits - misses);
  // Explaining all of an outcome is worth a little by itself, which lets one example carry a cheap condition.
  const isComplete = hits === total && misses === 0;
  return {
    option,
    outcome,
    hits,
    misses,
    worth: saved + Number(isComplete) * 1.5 - option.cost * (isComplete ? 1 : 1.5),
  };
}

function pairsOf(rated: readonly Rated[]): Pick<Rated, 'option' | 'outcome'>[] {
  const best = rated
    .filter(({ misses }) => misses > 0)
    .sort((a, b) => b.worth - a.worth)
    .slice(0, MOST_PAIRED);
  return best.slice(0, 4).flatMap((a, at) =>
    rated
      .filter((b) => b.misses > 0 && b.hits >= a.hits / 2 && !best.slice(0, at + 1).includes(b))
      .sort((x, y) => y.hits - x.hits || x.misses - y.misses)
      .slice(0, 4 * MOST_PAIRED)
      .map((b) => ({
        outcome: a.outcome,
        option: {
          when: [...a.option.when, ...b.option.when],
          cost: a.option.cost + b.option.cost + PAIR_COST,
          stage: Math.max(a.option.stage, b.option.stage),
          holds: a.option.holds.map((holds, event) => holds & (b.option.holds[event] as number)),
        },
      })),
  );
}

/**
 * The best condition of each outcome competes. One that is pure goes before one that is not yet, since the latter may
 * only be waiting for an earlier check to be found; pairs are tried when no outcome has a pure best condition.
 */
function firstToCheck(singles: readonly Rated[][], purity: number, pairs: () => Rated[][]): Rated | undefined {
  const precision = ({ hits, misses }: Rated): number => hits / (hits + misses);
  const believed = (rated: Rated): boolean => rated.worth > 0 && precision(rated) >= purity;
  const earliest = (among: readonly (Rated | undefined)[]): Rated | undefined =>
    bestBy(
      among.filter((rated) => rated !== undefined),
      (rated) =>
        1000 * Number(rated.misses === 0) -
        10 * rated.option.stage +
        precision(rated) -
        rated.option.cost +
        Math.tanh(rated.worth / 100) / 200,
    );
  const likeliest = (rated: readonly Rated[]): Rated | undefined =>
    bestBy(
      rated.filter((it) => precision(it) >= 0.5),
      ({ worth }) => worth,
    );
  const settled = earliest(singles.map(likeliest).filter((rated) => rated && believed(rated)));
  if (settled) return settled;
  const paired = pairs();
  return earliest(
    singles.map((rated, at) => bestBy([...rated, ...(paired[at] ?? [])].filter(believed), ({ worth }) => worth)),
  );
}
