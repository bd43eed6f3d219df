import { compileRules } from '../emulator/rule-emulator.js';
import { requestedKey } from '../emulator/subjects.js';
import { compileClassifier } from '../formats/classifier.js';
import type { Interaction } from '../message/interaction.js';
import { childPath } from '../message/path.js';
import type { DefaultModel, Operation } from '../model/default-model.js';
import type { Codec } from '../plugin/codec.js';
import { seededRandom } from '../random.js';
import type { Source } from '../rules/source.js';
import type { Slot } from '../rules/template.js';
import { MemoryState } from '../state/memory-state.js';
import { NEW_SESSION } from '../state/state.js';
import { issuedKeyIn } from './key-fields.js';

/** The key of the record that each interaction is mainly about, as the model sees it. */
export function keysOf(
  model: DefaultModel,
  codec: Codec,
  interactions: readonly Interaction[],
): (string | undefined)[] {
  const { classify } = compileClassifier(model.requestTypes);
  const operations = new Map(model.operations.map((operation) => [operation.requestType, operation]));
  const { interpret } = compileRules(model, codec, 'likeliest');
  const context = { state: new MemoryState(), session: NEW_SESSION, now: 0, random: seededRandom(0) };
  return interactions.map(({ request, response }) => {
    const type = classify(request);
    const operation = type && operations.get(type.name);
    if (!type || !operation) return undefined;
    if (interpret) {
      const reading = interpret(request, context);
      // What changes the session belongs to the connection, and so to every partition.
      return reading.session ? undefined : reading.subject?.key;
    }
    // A child goes with its parent, without which it could not be replayed.
    const target = operation.targets.findLast((_, at) => at === 0 || at === operation.targets[0]?.within);
    if (!target?.issued) return (target && requestedKey(type, target, { request })) || undefined;
    return placesOfKey(operation)
      .map((place) => issuedKeyIn(response, place))
      .find(Boolean);
  });
}

function placesOfKey({ outcomes }: Operation): { path: string; inLink: boolean }[] {
  const isKey = (source: Source | string | undefined): boolean =>
    typeof source === 'object' &&
    ((source.from === 'key' && source.target === 0) ||
      (source.from === 'first' && isKey(source.of.at(-1))) ||
      (source.from === 'spelled' && isKey(source.of)));
  const search = (slots: readonly Slot[], parent: string): { path: string; inLink: boolean }[] =>
    slots.flatMap(({ name, source, children = [] }) => {
      const path = childPath(parent, name);
      if (source?.from === 'text') return isKey(source.parts.at(-1)) ? [{ path, inLink: true }] : [];
      return isKey(source) ? [{ path, inLink: false }] : search(children, path);
    });
  const places = outcomes.flatMap(({ response, effects }) =>
    Array.isArray(response) && effects.length > 0 ? search(response, '') : [],
  );
  return places.sort((a, b) => Number(a.inLink) - Number(b.inLink));
}
