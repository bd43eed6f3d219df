import type { StoredRecord } from '@sv/core';
import type { Habits } from '../directory/habits.js';
import { Server } from '../directory/server.js';
import { ensure } from './collections.js';
import { discrepancy } from './discrepancy.js';
import type { Exchange } from './exchanges.js';
import { type Proposal, proposalsFor, withProposal } from './proposals.js';
import { replay } from './replay.js';

/** Bounds on the search, so that a long recording that we cannot explain still learns in seconds. */
const MOST_EXCHANGES_REPLAYED = 400_000;
const FEWEST_TRIALS = 16;
const MOST_TRIALS = 300;
const DISCREPANCIES_EXAMINED = 400;

interface Assessment {
  readonly cost: number;
  /** Those that the most discrepancies suggest come first. */
  readonly proposals: readonly Proposal[];
}

/** Adds, one at a time, the proposed habits with which the recording replays better. */
export function refine(exchanges: readonly Exchange[], seed: readonly StoredRecord[], start: Habits): Habits {
  let habits = start;
  let { cost, proposals } = assess(exchanges, seed, habits);
  let trials = Math.min(MOST_TRIALS, Math.max(FEWEST_TRIALS, MOST_EXCHANGES_REPLAYED / exchanges.length));
  const tried = new Set<string>();
  for (; cost > 0 && trials > 0; trials--) {
    const proposal = proposals.find((candidate) => !tried.has(JSON.stringify(candidate)));
    if (proposal === undefined) break;
    tried.add(JSON.stringify(proposal));
    const trial = withProposal(habits, proposal);
    const outcome = assess(exchanges, seed, trial, cost);
    if (outcome.cost >= cost) continue;
    habits = trial;
    ({ cost, proposals } = outcome);
  }
  return habits;
}

function assess(
  exchanges: readonly Exchange[],
  seed: readonly StoredRecord[],
  habits: Habits,
  costToBeat = Number.POSITIVE_INFINITY,
): Assessment {
  const support = new Map<string, { proposal: Proposal; count: number }>();
  let cost = 0;
  let examined = 0;
  for (const turn of replay(exchanges, seed, new Server(habits))) {
    const distance = discrepancy(turn);
    if (distance === 0) continue;
    cost += distance;
    if (cost >= costToBeat) break;
    // Writes are always examined: a refused one is rare, and the only sign of its rule.
    if (turn.exchange.op === 'search' && examined++ >= DISCREPANCIES_EXAMINED) continue;
    for (const proposal of proposalsFor(turn))
      ensure(support, JSON.stringify(proposal), () => ({ proposal, count: 0 })).count++;
  }
  return { cost, proposals: [...support.values()].sort((a, b) => b.count - a.count).map(({ proposal }) => proposal) };
}
