import { type Progress, type Recording, type RecordingLimits, readRecording } from '@sv/capture';
import type { Hints, LearnOptions } from '@sv/core';
import type { Codecs } from '../codecs.js';

export interface LearningInput extends Pick<LearnOptions, 'method' | 'key' | 'k'> {
  readonly protocol?: string;
  readonly serverPort?: number;
  readonly service?: string;
  readonly first?: number;
  readonly secret?: readonly string[];
  readonly hints?: Hints;
  readonly limits?: Partial<RecordingLimits>;
  readonly onProgress?: (progress: Progress) => void;
}

export interface Material extends Recording {
  readonly learnOptions: LearnOptions;
}

/** Reads recordings, and works out what the learner must be told with them. */
export async function readForLearning(
  files: readonly string[],
  codecs: Codecs,
  input: LearningInput,
): Promise<Material> {
  const { protocol, serverPort, service, first, secret, hints, limits, onProgress, method, key, k } = input;
  const recording = await readRecording(files, {
    codecs: await codecs.all(),
    protocol,
    serverPort,
    service,
    first,
    limits,
    secretFields: secret,
    hints,
    onProgress,
  });
  return { ...recording, learnOptions: { method, key, k, hints: recording.hints, secrets: recording.secrets } };
}
