import { type Codec, fromPlain, type Hints, type SecretTable, toPlain } from '@sv/core';
import { SecretKeeper } from './keeper.js';

/** A client's password becomes its stand-in if the recording held it, so a seed record must hold the stand-in too. */
export async function concealHints(hints: Hints, tables: readonly SecretTable[], codec: Codec): Promise<Hints> {
  if (!hints.seed) return hints;
  const keeper = new SecretKeeper(tables, codec);
  const seed: Hints['seed'] = [];
  for (const record of hints.seed) {
    seed.push({ ...record, fields: toPlain(await keeper.conceal(fromPlain(record.fields))) });
  }
  return { ...hints, seed };
}
