import { type ReadOptions, readRecording } from '@sv/capture';
import { type Codec, type LearnOptions, learn, type Model, parseModel } from '@sv/core';
import { hostError } from '../errors.js';
import { isModelFile, loadModel, pathOf } from './load-model.js';

/** A recording (a capture, a HAR file or a trace), several recordings of one service, a model file, or a model. */
export type Source = string | URL | readonly (string | URL)[] | Model;

export interface SourceOptions {
  /** How to read a recording: which of its services, which further fields are secret, how much of it. */
  readonly recording?: Omit<ReadOptions, 'codecs' | 'hints'>;
  readonly learn?: Omit<LearnOptions, 'secrets'>;
}

/** Undefined if the source is not files. */
export function filesOf(source: Source): string[] | undefined {
  const files: unknown[] = [source].flat();
  return files.every((file) => typeof file === 'string' || file instanceof URL) ? files.map(pathOf) : undefined;
}

export async function modelOf(
  source: Source,
  codec: Codec,
  options: SourceOptions,
): Promise<{ model: Model; warnings: readonly string[] }> {
  const files = filesOf(source);
  if (files?.length === 0 || !source) throw hostError('SV_OPTION_INVALID', 'No recording or model was given.');
  if (!files) return { model: parseModel(source, 'the model given to virtualize'), warnings: [] };
  const [first = ''] = files;
  if (files.length === 1 && (await isModelFile(first))) return { model: await loadModel(first), warnings: [] };
  const reading = { ...options.recording, codecs: [codec], hints: options.learn?.hints };
  const { interactions, secrets, hints, warnings } = await readRecording(files, reading);
  return { model: learn(interactions, codec, { ...options.learn, hints, secrets }), warnings };
}
