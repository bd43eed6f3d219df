import { type Message, mapLeaves, textAt } from '@sv/core';
import type { LoadedModel } from '../service/loaded-model.js';
import { fieldsOf, keepingUnedited } from '../service/plain-record.js';
import type { Fault } from './fault.js';

/** How a rule answers in place of the model, if it does. Throws if the protocol cannot send its reply. */
export function fixedReply(
  { reply, error, requestType }: Fault,
  id: string,
  { codec, model }: LoadedModel,
): ((request: Message) => Message) | undefined {
  if (error) return (request) => codec.errorReply({ kind: error, detail: `Failed on purpose by ${id}.` }, request);
  if (!reply) return undefined;

  const example = model.requestTypes.find(({ name }) => name === (requestType ?? name))?.example;
  const response = Array.isArray(reply) ? reply : keepingUnedited(fieldsOf(reply), example?.response);
  // The client waits for its own message id, whichever the rule was written with.
  const replyTo = (request: Message): Message =>
    mapLeaves(response, (text, path) =>
      codec.roleOf?.(path, 'server') === 'correlation' ? (textAt(request, ...path) ?? text) : text,
    );
  const context = { request: example?.request };
  codec.decode(codec.encode(replyTo(example?.request ?? []), 'server', context), 'server', context);
  return replyTo;
}
