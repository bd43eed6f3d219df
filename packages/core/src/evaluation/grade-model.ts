import type { Choice } from '../emulator/choose.js';
import { coreError } from '../errors.js';
import type { Interaction } from '../message/interaction.js';
import type { Model } from '../model/model.js';
import type { Codec } from '../plugin/codec.js';
import type { Evaluation } from './evaluation.js';
import { Exam } from './exam.js';
import { Scorecard } from './scorecard.js';

export interface GradeOptions {
  readonly choose?: Choice;
  readonly seed?: number;
}

/** Plays a recording to a model, to find where the service no longer agrees with it. */
export function gradeModel(
  model: Model,
  interactions: readonly Interaction[],
  codec: Codec,
  { choose = 'likeliest', seed = 1 }: GradeOptions = {},
): Evaluation {
  if (interactions.length === 0) throw coreError('SV_TRACE_EMPTY', 'There is nothing to grade the model against.');
  const exam = new Exam(interactions, codec, model, { isOlderModel: true });
  const scorecard = new Scorecard();
  for (const answer of exam.play(model, { choose, seed })) {
    scorecard.add(answer.question, exam.mark(answer), answer.question.key);
  }
  return { protocol: model.protocol, method: model.method, choose, seed, ...scorecard.result() };
}
