import { createRuleEmulator } from '../emulator/rule-emulator.js';
import { coreError } from '../errors.js';
import type { Hints } from '../hints.js';
import { fromPlain } from '../message/plain.js';
import type { DefaultModel } from '../model/default-model.js';
import type { Codec } from '../plugin/codec.js';
import type { StoredRecord } from '../state/state.js';

/** The model's seed with the user's records added. One of these takes the place of a learned one with its key. */
export function withHintedSeeds(model: DefaultModel, codec: Codec, hinted: NonNullable<Hints['seed']>): StoredRecord[] {
  if (hinted.length === 0) return model.seed;
  const { normalise } = createRuleEmulator(model, codec, 'likeliest');
  const names = model.kinds.map(({ name }) => name);
  const keyedKinds = names.filter((name) => !model.seed.some((record) => record.kind === name && record.key === ''));
  const onlyKind = [names, keyedKinds].find(({ length }) => length === 1)?.[0];
  const records = hinted.map(({ kind = onlyKind, key, fields }, at) => {
    if (kind === undefined || !names.includes(kind)) {
      const problem = kind === undefined ? 'names no kind' : `is of the unknown kind ${JSON.stringify(kind)}`;
      throw coreError(
        'SV_HINTS_INVALID',
        `Seed record ${at + 1} ${problem}; this service has: ${names.join(', ') || 'none'}.`,
      );
    }
    return normalise({ kind, key, fields: fromPlain(fields) });
  });
  return [
    ...model.seed.filter(({ kind, key }) => !records.some((record) => record.kind === kind && record.key === key)),
    ...records,
  ];
}
