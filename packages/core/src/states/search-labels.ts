import { entropyBits } from '../mining/tally.js';

/** States are numbered. As a label, KEEP says that a move leaves the state alone. */
export const KEEP = -1;
export const NOT_THERE = 0;
export const THERE = 1;

/** One way in which an outcome concerns a record. */
export interface Move {
  /** Moves that compete for the same request share this number. */
  readonly choice: number;
  /** The label that it has whatever the evidence. */
  readonly fixed?: number;
  /** What each of the labels KEEP, NOT_THERE and THERE costs before any evidence, in bits. */
  readonly priors: readonly [number, number, number];
  /** The service issued the key, so whatever went before was another record. */
  readonly startsAfresh: boolean;
  readonly isRefusal: boolean;
  /** It may reveal whether the record is there, but leads to no state of its own. */
  readonly isPassive: boolean;
  /** Bits against the move in a state in which the record is there. */
  readonly againstThere: number;
}

export interface Occurrence {
  readonly move: number;
  /** Bits against the record being absent, unless this move creates it. */
  readonly againstAbsent: number;
  /** The same, even if it does, as when the reply recalls an earlier request. */
  readonly recalls: number;
}

export interface Labelling {
  readonly labels: readonly number[];
  /** For each state, whether the record is there. */
  readonly isThere: readonly boolean[];
}

type History = readonly Occurrence[];
type CellCost = (counts: readonly number[]) => number;

const STATE_BITS = 1.5;
const MOST_STATES = 7;
const MOST_OCCURRENCES = 4000;
const MOST_PAIRED_MOVES = 16;

/** Doubt about an outcome weighs double, so that a rule beats an assumption about how the recording began. */
const entropyCost: CellCost = (counts) => 2 * entropyBits(counts);

/** Rewards only states that settle an outcome: making an outcome merely likelier is how coincidences creep in. */
const settlingCost: CellCost = (counts) => {
  const total = counts.reduce((sum, count) => sum + count, 0);
  return Math.min(1.5 * total, 8 * (total - Math.max(...counts)));
};

/**
 * Merges the states of the published automaton (one for each outcome) into as few as predict equally well. Each move
 * either keeps the state or leads to one state; a local search finds the cheapest labels, first for whether the record
 * is there, then for any further states.
 */
export function searchLabels(
  moves: readonly Move[],
  all: readonly History[],
): { presence: Labelling; labelling: Labelling } {
  const histories = sampleOf(all, moves.length);
  const free = [...moves.keys()].filter((move) => moves[move]?.fixed === undefined);
  const start: Labelling = {
    labels: moves.map(({ fixed, priors }) => fixed ?? priors.indexOf(Math.min(...priors)) - 1),
    isThere: [false, true],
  };
  const relabel = (from: Labelling, move: number, label: number): Labelling => ({
    ...from,
    labels: from.labels.with(move, label),
  });
  const singles = (from: Labelling, among: readonly number[]): Labelling[] =>
    among.flatMap((move) =>
      [KEEP, ...from.isThere.keys()]
        .filter((label) => label !== from.labels[move])
        .map((label) => relabel(from, move, label)),
    );
  const paired = free.slice(0, MOST_PAIRED_MOVES);

  const presence = climb(start, (it) => costOf(it, moves, histories, entropyCost), [
    (from) => singles(from, free),
    (from) =>
      paired.flatMap((a) => paired.filter((b) => b !== a).map((b) => relabel(relabel(from, a, THERE), b, NOT_THERE))),
  ]);

  const quiet = withoutNoise(presence, moves, histories);
  const movable = free.filter((move) => !moves[move]?.isPassive);
  const withNewState = (from: Labelling): Labelling[] =>
    from.isThere.length >= MOST_STATES
      ? []
      : movable.map((move) =>
          relabel({ ...from, isThere: [...from.isThere, from.labels[move] !== NOT_THERE] }, move, from.isThere.length),
        );
  // A record that is shown again after a move was not removed by it.
  const isShownAfter = (move: number): boolean =>
    histories.some((history) =>
      history.some(
        (it, at) => it.move === move && (history[at + 1]?.againstAbsent ?? 0) + (history[at + 1]?.recalls ?? 0) > 3,
      ),
    );
  const keepsPresence = (it: Labelling): boolean =>
    it.isThere.every((_, state) => state <= THERE || it.labels.includes(state)) &&
    it.labels.every((label, move) =>
      presence.labels[move] === KEEP
        ? label !== NOT_THERE && (label === KEEP || it.isThere[label] || !isShownAfter(move))
        : it.isThere[label] === presence.isThere[presence.labels[move] as number],
    );
  const asGone = (it: Labelling): Labelling => ({ ...it, isThere: it.isThere.with(-1, false) });
  const labelling = climb(presence, (it) => costOf(it, moves, quiet, settlingCost), [
    (from) =>
      [
        ...withNewState(from).flatMap((it) => [it, asGone(it)]),
        ...(from.isThere.length > 2 ? singles(from, movable) : []),
      ].filter(keepsPresence),
    (from) =>
      withNewState(from).flatMap((it) =>
        paired
          .filter((move) => it.labels[move] === KEEP && movable.includes(move))
          .map((move) => relabel(it, move, THERE)),
      ),
  ]);
  return { presence, labelling };
}

/** The first histories, and enough later ones for every move to occur. */
function sampleOf(histories: readonly History[], moveCount: number): History[] {
  const seen = new Array<number>(moveCount).fill(0);
  let total = 0;
  return histories
    .map((history) => history.slice(0, MOST_OCCURRENCES / 8))
    .filter((history) => {
      if (total > MOST_OCCURRENCES && history.every(({ move }) => (seen[move] as number) >= 20)) return false;
      total += history.length;
      for (const { move } of history) seen[move] = (seen[move] as number) + 1;
      return true;
    });
}

/** Takes the best step of the first neighbourhood that has a better one, until none has. */
function climb(
  start: Labelling,
  cost: (it: Labelling) => number,
  neighbourhoods: readonly ((from: Labelling) => Labelling[])[],
): Labelling {
  let [best, lowest] = [start, cost(start)];
  for (let level = 0; level < neighbourhoods.length; ) {
    const from = best;
    for (const candidate of neighbourhoods[level]?.(from) ?? []) {
      const bits = cost(candidate);
      if (bits < lowest - 1e-6) [best, lowest] = [candidate, bits];
    }
    level = best === from ? level + 1 : 0;
  }
  return best;
}

/** A refusal that comes whether or not the record is there is about something else, such as a missing token. */
function withoutNoise(labelling: Labelling, moves: readonly Move[], histories: readonly History[]): History[] {
  const { counts } = walk(labelling, moves, histories);
  const share = (move: number, state: number): number => {
    const rivals = [...moves.keys()].filter((other) => moves[other]?.choice === moves[move]?.choice);
    return (
      (counts[state]?.[move] ?? 0) /
      Math.max(
        1,
        rivals.reduce((sum, other) => sum + (counts[state]?.[other] ?? 0), 0),
      )
    );
  };
  const isNoise = moves.map(
    ({ isRefusal }, move) =>
      isRefusal && [NOT_THERE, THERE].every((state) => share(move, state) > 0 && share(move, state) < 0.3),
  );
  return histories.map((history) => history.filter(({ move }) => !isNoise[move]));
}

function costOf(
  labelling: Labelling,
  moves: readonly Move[],
  histories: readonly History[],
  cellCost: CellCost,
): number {
  const { counts, evidenceBits, initial } = walk(labelling, moves, histories);
  let bits = evidenceBits + STATE_BITS * (labelling.isThere.length - 2);
  labelling.labels.forEach((label, move) => {
    bits += moves[move]?.priors[Math.min(label, THERE) + 1] ?? 0;
  });
  for (const row of counts) {
    const cells: number[][] = [];
    row.forEach((count, move) => {
      const choice = moves[move]?.choice ?? 0;
      if (count > 0) cells[choice] = [...(cells[choice] ?? []), count];
    });
    for (const cell of cells) if (cell && cell.length > 1) bits += cellCost(cell);
  }
  const preloaded = initial.filter((state) => state !== NOT_THERE).length;
  const unusual = initial.filter((state) => state > THERE).length;
  return bits + entropyBits([preloaded, initial.length - preloaded]) + 1.5 * Math.min(preloaded, 3) + 2 * unusual;
}

interface Walked {
  /** By state, then by move. */
  readonly counts: number[][];
  readonly evidenceBits: number;
  /** The state in which each history begins. */
  readonly initial: number[];
}

/** Runs the histories. Each begins in the state that best fits what happens before its first change of state. */
export function walk({ labels, isThere }: Labelling, moves: readonly Move[], histories: readonly History[]): Walked {
  const counts = isThere.map(() => new Array<number>(moves.length).fill(0));
  const against = ({ move, againstAbsent, recalls }: Occurrence, state: number): number => {
    if (isThere[state]) return (moves[move] as Move).againstThere;
    return recalls + (isThere[labels[move] as number] ? 0 : againstAbsent);
  };
  let evidenceBits = 0;
  const count = (occurrence: Occurrence, state: number): void => {
    const from = (moves[occurrence.move] as Move).startsAfresh ? NOT_THERE : state;
    const row = counts[from] as number[];
    row[occurrence.move] = (row[occurrence.move] as number) + 1;
    evidenceBits += against(occurrence, from);
  };
  const openings = histories.map((history) => {
    let state = KEEP;
    let length = history.length;
    history.forEach((occurrence, at) => {
      if (state !== KEEP) count(occurrence, state);
      const label = labels[occurrence.move] as number;
      if (label === KEEP || (state !== KEEP && !isThere[state] && label !== THERE && !isThere[label])) return;
      if (state === KEEP) length = at + 1;
      state = label;
    });
    return length === history.length ? history : history.slice(0, length);
  });

  const likeliestStart = (at: number, surprise?: readonly (readonly number[])[]): number => {
    let [best, lowest] = [NOT_THERE, Number.POSITIVE_INFINITY];
    for (let state = 0; state < isThere.length; state++) {
      let bits = state === NOT_THERE ? 0 : state === THERE ? 1 : 3;
      for (const occurrence of openings[at] as History) {
        if ((moves[occurrence.move] as Move).startsAfresh) continue;
        bits += against(occurrence, state) + (surprise?.[state]?.[occurrence.move] ?? 0);
      }
      if (bits < lowest) [best, lowest] = [state, bits];
    }
    return best;
  };
  // A first guess from direct evidence alone shows what is usual for a key that was never used.
  const guessed = counts.map((row) => [...row]);
  openings.forEach((opening, at) => {
    const row = guessed[likeliestStart(at)] as number[];
    for (const { move } of opening) row[move] = (row[move] as number) + 1;
  });
  const surprise = guessed.map((row) => surpriseOf(row, moves));
  const initial = openings.map((opening, at) => {
    const state = likeliestStart(at, surprise);
    for (const occurrence of opening) count(occurrence, state);
    return state;
  });
  return { counts, evidenceBits, initial };
}

/** The bits that each move costs in a state in which the moves were counted so. */
function surpriseOf(row: readonly number[], moves: readonly Move[]): number[] {
  const totals: number[] = [];
  moves.forEach(({ choice }, move) => {
    totals[choice] = (totals[choice] ?? 0) + (row[move] as number) + 0.1;
  });
  return moves.map(({ choice }, move) => -2 * Math.log2(((row[move] as number) + 0.1) / (totals[choice] as number)));
}
