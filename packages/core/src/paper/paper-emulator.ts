import { INITIAL_STATE } from '../dependencies/automaton.js';
import { type Choice, choose } from '../emulator/choose.js';
import type { Emulator, EmulatorOptions, Step, StepContext } from '../emulator/types.js';
import { coreError } from '../errors.js';
import { compileClassifier } from '../formats/classifier.js';
import { entryOf } from '../formats/collections.js';
import { missedStep } from '../formats/missed-step.js';
import type { Message } from '../message/message.js';
import type { Codec } from '../plugin/codec.js';
import { MemoryState } from '../state/memory-state.js';
import { compileFiller, type Filler } from './fill.js';
import { keyReader } from './key-reader.js';
import type { InteractionType, PaperModel } from './paper-model.js';
import { compileSelector, type Option } from './selection.js';
import { describeSlots } from './slots.js';

/** The kinds of the stored records that hold each key's state, and the one state of keyless requests. */
export const KEYED = 'record';
export const KEYLESS = 'keyless';

/** Response generation of the published method: follow an edge of the key's state, and fill its response format. */
export function createPaperEmulator(model: PaperModel, codec: Codec, options: EmulatorOptions = {}): Emulator {
  const choice = options.choose ?? 'likeliest';
  const classifier = compileClassifier(model.requestTypes);
  const keyOf = keyReader(model.key, model.keyParameters);
  const keyed = compileSelector(model.keyed, model.interactionTypes);
  const keyless = compileSelector(model.keyless, model.interactionTypes);
  const fillers = new Map<InteractionType, Filler>();

  function step(request: Message, { state, session, random, force }: StepContext): Step {
    const requestType = classifier.classify(request);
    if (!requestType) return missedStep(request, classifier, codec, session);
    const { name } = requestType;
    const key = keyOf(request, requestType);
    const [kind, selector] = key === undefined ? [KEYLESS, keyless] : [KEYED, keyed];
    const record = state.get(kind, key ?? KEYLESS);
    const stateBefore = record?.state ?? INITIAL_STATE;

    const edges = force === undefined ? selector.from(stateBefore, name) : undefined;
    const candidates = edges ?? selector.anywhere(name).filter(({ type }) => !force || type.responseType === force);
    const option = choose(candidates, choice, random);
    if (!option) throw coreError('SV_OUTCOME_UNKNOWN', `${name} has no outcome ${force}.`);
    const { type, targets } = option;
    const stateAfter = choose(targets, choice, random)?.to ?? stateBefore;
    const sample = type.samples[Math.floor(random() * type.samples.length)] ?? {};
    const fill = entryOf(fillers, type, () => compileFiller(type.rules, requestType));
    const after = { kind, key: key ?? KEYLESS, fields: record?.fields ?? [], state: stateAfter };

    return {
      response: fill(sample, request, key),
      changes: stateAfter === stateBefore ? [] : [{ op: 'put', record: after }],
      session,
      requestType: name,
      outcome: type.responseType,
      key,
      explain: () => ({
        kind: 'answered',
        requestType: name,
        outcome: type.responseType,
        recordKind: kind,
        key,
        stateBefore,
        stateAfter,
        guard: force ? 'forced' : reasonFor(option, candidates, choice, edges !== undefined),
        slots: describeSlots(type),
      }),
    };
  }

  return {
    initialState: () => new MemoryState(),
    typeOf: (request) => classifier.classify(request)?.name,
    step,
    normalise: (record) => record,
  };
}

function reasonFor(option: Option, candidates: readonly Option[], choice: Choice, hasEdge: boolean): string {
  const total = candidates.reduce((sum, { count }) => sum + count, 0);
  const where = hasEdge ? 'in this state' : 'in other states, as this request was never recorded in this one';
  const how = candidates.length > 1 ? ` (${choice} choice)` : '';
  return `recorded ${option.count} of ${total} times ${where}${how}`;
}
