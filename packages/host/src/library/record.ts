import { type Recorder, type RecorderOptions, startRecorder } from '@sv/capture';
import type { Codec } from '@sv/core';
import { disposable } from './disposable.js';

export type RecordOptions = Omit<RecorderOptions, 'codecs' | 'protocol'>;

export type Recording = Recorder & AsyncDisposable;

/** Starts a proxy in front of a real service, on a free loopback port by default, that writes a trace. */
export async function record(codec: Codec, options: RecordOptions): Promise<Recording> {
  return disposable(await startRecorder({ ...options, codecs: [codec] }));
}
