import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { readRecording } from '@sv/capture';
import type { Interaction } from '@sv/core';
import type { Service } from '../services.js';
import { CACHE, RECORDERS, SV, scratchFolder } from './paths.js';
import { childPids, run, type Server } from './processes.js';

/** A seed fixes a workload's requests, and each seed is about other records. */
export interface Workload {
  readonly seed: number;
  readonly count: number;
}

interface Recorders {
  startServer(service: string): Promise<{ port: number; stop(): Promise<void> }>;
  record(service: string, file: string, workload: Workload): Promise<void>;
}

const recorders = (): Promise<Recorders> => import(pathToFileURL(path.join(RECORDERS, 'index.mjs')).href);

export async function startRealServer({ name }: Service): Promise<Server> {
  const { startServer } = await recorders();
  const before = childPids();
  const { port, stop } = await startServer(name);
  return { port, pid: childPids().find((pid) => !before.includes(pid)) as number, [Symbol.asyncDispose]: stop };
}

/** A tcpdump capture of the real server, recorded the first time that it is needed. */
export async function captureOf({ name }: Service, workload: Workload): Promise<string> {
  const file = path.join(CACHE, `${name}-${workload.seed}-${workload.count}.pcap.gz`);
  if (!fs.existsSync(file)) {
    console.error(`Recording ${path.basename(file)}`);
    fs.mkdirSync(CACHE, { recursive: true });
    await (await recorders()).record(name, file, workload);
  }
  return file;
}

/** A capture's interactions as its client would send them again. */
export async function conversationOf(service: Service, workload: Workload): Promise<Interaction[]> {
  const { interactions } = await readRecording([await captureOf(service, workload)], { codecs: [service.codec] });
  return interactions.slice(0, workload.count).map((each) => service.withSecrets?.(each) ?? each);
}

const models = new Map<string, string>();

/** The file that `sv learn` writes. Models are not kept between runs, since the learner is what is measured. */
export async function modelOf(capture: string, ...options: string[]): Promise<string> {
  const key = [capture, ...options].join(' ');
  let model = models.get(key);
  if (model === undefined) {
    model = path.join(scratchFolder(), `${path.basename(capture).split(/[-.]/)[0]}.json`);
    await run(process.execPath, SV, 'learn', capture, '-o', model, ...options);
    models.set(key, model);
  }
  return model;
}
