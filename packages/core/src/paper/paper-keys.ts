import { compileClassifier } from '../formats/classifier.js';
import type { Interaction } from '../message/interaction.js';
import { keyReader } from './key-reader.js';
import type { PaperModel } from './paper-model.js';

export function paperKeysOf(model: PaperModel, interactions: readonly Interaction[]): (string | undefined)[] {
  const { classify } = compileClassifier(model.requestTypes);
  const keyOf = keyReader(model.key, model.keyParameters);
  return interactions.map(({ request }) => {
    const type = classify(request);
    return type && keyOf(request, type);
  });
}
