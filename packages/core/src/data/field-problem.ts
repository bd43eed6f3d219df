import { countOf } from '../mining/tally.js';
import type { Source } from '../rules/source.js';
import type { Part } from '../states/touches.js';
import type { RecordType } from './record-type.js';
import { fits, type Segment } from './segments.js';
import type { WriteContext } from './write-proposals.js';

export interface FieldProblem extends WriteContext {
  readonly type: RecordType;
  readonly segments: readonly Segment[];
  readonly isPatchwork: boolean;
  readonly rules: Map<Part, Source>;
}

export function misfits(rules: ReadonlyMap<Part, Source>, segments: readonly Segment[]): number {
  return countOf(segments, (segment) => fits(rules, segment) === false);
}

export function withRule(rules: ReadonlyMap<Part, Source>, part: Part, source: Source | undefined): Map<Part, Source> {
  const changed = new Map(rules);
  setRule(changed, part, source);
  return changed;
}

export function setRule(rules: Map<Part, Source>, part: Part, source: Source | undefined): void {
  if (source && source.from !== 'previous') rules.set(part, source);
  else rules.delete(part);
}

/** The segments whose end is this part's doing, as no later step has a rule. */
export function lastWrittenBy(part: Part, { rules }: FieldProblem, segments: readonly Segment[]): Segment[] {
  return segments.filter(
    ({ steps }) => steps.findLast((step) => rules.has(step.part) || step.part === part)?.part === part,
  );
}
