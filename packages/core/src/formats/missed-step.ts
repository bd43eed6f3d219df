import type { NearType, Step } from '../emulator/types.js';
import type { Message } from '../message/message.js';
import type { Codec } from '../plugin/codec.js';
import type { Session } from '../state/state.js';
import type { Classifier } from './classifier.js';

/** The answer to a request of no known type: the protocol's error reply, naming the nearest types. */
export function missedStep(
  request: Message,
  classifier: Pick<Classifier, 'nearest'>,
  codec: Codec,
  session: Session,
): Step {
  const nearest = classifier.nearest(request);
  const advice = nearest.length > 0 ? ` Nearest: ${nearest.map(describe).join('; ')}.` : '';
  return {
    response: codec.errorReply({ kind: 'unknown', detail: `No request of this type was recorded.${advice}` }, request),
    changes: [],
    session,
    requestType: undefined,
    outcome: undefined,
    key: undefined,
    explain: () => ({ kind: 'missed', nearest }),
  };
}

function describe({ requestType, differences }: NearType): string {
  const places = differences.map(({ path, expected, actual }) => `${path} is ${actual}, not ${expected}`);
  return places.length > 0 ? `${requestType} (${places.join(' and ')})` : requestType;
}
