import { scopeFor } from '../emulator/situation.js';
import { compileClassifier } from '../formats/classifier.js';
import type { RequestType } from '../formats/request-type.js';
import type { Interaction } from '../message/interaction.js';
import type { Message } from '../message/message.js';
import type { Effect, Target } from '../model/default-model.js';
import type { Codec, Intent, Verdict } from '../plugin/codec.js';
import { seededRandom } from '../random.js';
import type { Scope } from '../rules/scope.js';
import { MemoryState } from '../state/memory-state.js';
import { NEW_SESSION } from '../state/state.js';
import { CellReader } from './cells.js';
import { commonest } from './tally.js';

/** A recording as the stages of learning see it. Each stage fills in its part. */
export interface Trace {
  /** Its roles include the user's hints. */
  readonly codec: Codec;
  readonly reader: CellReader;
  readonly events: readonly Event[];
  readonly operations: readonly MinedOperation[];
  /**
   * It joins many separate runs, as a suite's cassettes do. Each then shows a sliver of a live service at another time:
   * what they leave out may well exist, and their refusals were mostly provoked.
   */
  readonly isPatchwork: boolean;
}

export interface Event {
  readonly index: number;
  readonly request: Message;
  readonly response: Message | undefined;
  readonly connection: string;
  readonly run: string;
  readonly time: number | undefined;
  readonly operation: MinedOperation;
  outcome: MinedOutcome;
  /** What rules could see of this event: first its keys, and its records once the trace has been simulated. */
  scope: Scope;
}

export interface MinedOperation {
  readonly type: RequestType;
  readonly events: Event[];
  intent: Intent | undefined;
  targets: MinedTarget[];
  outcomes: MinedOutcome[];
}

export interface MinedTarget extends Target {
  /** Where a response shows the key that it issues. */
  readonly issuedAt?: IssuedAt;
  /** The request is addressed to this very record: its key ends the kind's own route. */
  readonly isAddressed?: boolean;
  /** It says who is asking, not what is asked about. */
  readonly isCredential?: boolean;
}

export interface IssuedAt {
  readonly path: string;
  /** The key is the last segment of a link. */
  readonly inLink: boolean;
}

export interface MinedOutcome {
  readonly operation: MinedOperation;
  readonly name: string;
  readonly events: readonly Event[];
  readonly verdict: Verdict | undefined;
  /** By the protocol's verdict, or else by its wording. */
  readonly refusal: boolean;
  /** The response paths that only report which outcome it is. */
  readonly results: readonly string[];
  effects: Effect[];
}

const PATCHWORK_RUNS = 8;
const NO_STATE = new MemoryState();
const UNUSED_RANDOM = seededRandom(0);

export function traceOf(interactions: readonly Interaction[], types: readonly RequestType[], codec: Codec): Trace {
  const classifier = compileClassifier(types);
  const operations = new Map<RequestType, MinedOperation>(
    types.map((type) => [type, { type, events: [], intent: undefined, targets: [], outcomes: [] }]),
  );
  const events: Event[] = [];
  for (const { request, response, connection, run = '', time } of interactions) {
    const type = classifier.classify(request);
    const operation = type && operations.get(type);
    if (!operation) continue;
    const scope = scopeFor(request, { state: NO_STATE, session: NEW_SESSION, now: time ?? 0, random: UNUSED_RANDOM });
    // The outcome is filled in by the first stage.
    const outcome = undefined as unknown as MinedOutcome;
    const event: Event = { index: events.length, request, response, connection, run, time, operation, outcome, scope };
    events.push(event);
    operation.events.push(event);
  }
  const recorded = [...operations.values()].filter(({ events: own }) => own.length > 0);
  for (const operation of recorded) {
    operation.intent = commonest(operation.events.slice(0, 20).map(({ request }) => codec.intentOf?.(request)));
  }
  return {
    codec,
    reader: new CellReader(interactions, codec, (request) => classifier.classify(request)?.keywords ?? {}),
    events,
    operations: recorded,
    isPatchwork: new Set(events.map(({ run }) => run)).size >= PATCHWORK_RUNS,
  };
}

const WINDOW = 3000;
const RARE = 200;

/** Enough of a long trace to find its structure: its start, and the first events of every outcome. */
export function windowOf({ events }: Trace): readonly Event[] {
  if (events.length <= WINDOW) return events;
  return events.filter(({ index, outcome }) => index < WINDOW || index <= (outcome.events[RARE]?.index ?? index));
}
