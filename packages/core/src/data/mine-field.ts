import { entryOf, groupBy, spread } from '../formats/collections.js';
import type { Proposal } from '../mining/origins.js';
import { bestBy, shareOf } from '../mining/tally.js';
import { PREVIOUS, type Source } from '../rules/source.js';
import type { Part, Touch } from '../states/touches.js';
import { mayWrite } from './copies.js';
import { withAdditions } from './enrichment.js';
import { type FieldProblem, lastWrittenBy, setRule, withRule } from './field-problem.js';
import { coverCreation, coverRevisions, settleClock, settleOrder, settleSpelling } from './finish-field.js';
import { fits, type Segment } from './segments.js';
import { proposeWrites } from './write-proposals.js';

const MOST_ROUNDS = 16;
const MISFITS_CONSULTED = 30;
const PROPOSALS_TRIED = 24;
/** Costs only decide between rules that mend equally many segments. */
const COST_WEIGHT = 0.1;

/** Finds, for one field, the rule of each part: starting from `rules`, it makes the best change until none helps. */
export function mineField(problem: FieldProblem): void {
  const byPart = new Map<Part, Segment[]>();
  for (const segment of problem.segments) {
    for (const part of new Set(segment.steps.map((step) => step.part))) entryOf(byPart, part, () => []).push(segment);
  }
  const initial = new Map(problem.rules);
  for (let round = 0; round < MOST_ROUNDS && improve(problem, byPart); round++);
  dropCoincidences(problem, byPart, initial);
  coverCreation(problem);
  coverRevisions(problem, byPart);
  settleClock(problem, byPart);
  settleOrder(problem);
  settleSpelling(problem);
  for (const [part, rule] of problem.rules) {
    const cases = lastWrittenBy(part, problem, byPart.get(part) ?? []).map(({ steps, end }) => ({
      touch: steps.findLast((step) => step.part === part) as Touch,
      shown: end,
    }));
    problem.rules.set(part, withAdditions(rule, cases, `${problem.type.kind.name} ${problem.field}`));
  }
}

function improve(problem: FieldProblem, byPart: ReadonlyMap<Part, readonly Segment[]>): boolean {
  const { rules, type } = problem;
  const wrong = problem.segments.filter((segment) => fits(rules, segment) === false);
  // Short segments point at their culprit, and every part deserves a hearing.
  const consulted = [
    ...groupBy(wrong, ({ steps }) =>
      steps
        .map(({ part }) => type.cycle.parts.indexOf(part))
        .sort()
        .join(),
    ).values(),
  ]
    .sort((a, b) => (a[0] as Segment).steps.length - (b[0] as Segment).steps.length)
    .flatMap((group) => spread(group, 4))
    .slice(0, 2 * MISFITS_CONSULTED);
  const offers = new Map<string, Proposal & { part: Part; votes: number }>();
  for (const segment of consulted) {
    segment.steps.forEach(({ part }, at) => {
      if (!mayWrite(part, type) || segment.steps.findLastIndex((step) => step.part === part) !== at) return;
      const reluctance = (type.views.get(part)?.isRead ? 2 : 0) + (part.target === 0 ? 0 : 0.5) + at / 100;
      for (const { source, cost } of [
        ...proposeWrites(segment, at, problem),
        ...(rules.has(part) ? [{ source: PREVIOUS, cost: 0 }] : []),
      ]) {
        // A read can count its visitors or note the time, and no more.
        if (
          type.views.get(part)?.isRead &&
          !type.views.get(part)?.mayBeAction &&
          !['previous', 'plus', 'clock'].includes(source.from)
        )
          continue;
        const id = `${type.cycle.parts.indexOf(part)} ${JSON.stringify(source, (name, value) => (name === 'like' || name === 'offset' || name === 'form' ? undefined : value))}`;
        entryOf(offers, id, () => ({ part, source, cost: cost + (source === PREVIOUS ? 0 : reluctance), votes: 0 }))
          .votes++;
      }
    });
  }
  const tried = [...offers.values()]
    .sort((a, b) => b.votes - a.votes - (b.cost - a.cost) / 2)
    .slice(0, PROPOSALS_TRIED);
  const before = new Map<Part, (boolean | undefined)[]>();
  const scored = tried.map((offer) => {
    const own = byPart.get(offer.part) ?? [];
    const old = entryOf(before, offer.part, () => own.map((segment) => fits(rules, segment)));
    const changed = withRule(rules, offer.part, offer.source);
    let [mended, broken] = [0, 0];
    own.forEach((segment, at) => {
      const now = fits(changed, segment);
      if (old[at] === false && now !== false) mended++;
      if (old[at] !== false && now === false) broken++;
    });
    return { ...offer, gain: mended > 1.5 * broken ? mended - broken : 0 };
  });
  const best = bestBy(scored, ({ gain, cost }) => (gain > 0 ? gain - COST_WEIGHT * cost : Number.NEGATIVE_INFINITY));
  if (best) setRule(rules, best.part, best.source);
  return best !== undefined;
}

/** A rule that holds in few of its cases fitted those by chance. */
function dropCoincidences(
  problem: FieldProblem,
  byPart: ReadonlyMap<Part, readonly Segment[]>,
  initial: ReadonlyMap<Part, Source>,
): void {
  const { rules } = problem;
  for (const [part, rule] of rules) {
    if (rule === initial.get(part)) continue;
    const verdicts = lastWrittenBy(part, problem, byPart.get(part) ?? [])
      .map((segment) => fits(rules, segment))
      .filter((it) => it !== undefined);
    if (verdicts.length > 0 && shareOf(verdicts, Boolean) <= (rule.from === 'constant' ? 0.5 : 0.4))
      setRule(rules, part, initial.get(part));
  }
}
