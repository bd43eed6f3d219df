import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export function inRepository(...parts: string[]): string {
  return path.join(fileURLToPath(new URL('../..', import.meta.url)), ...parts);
}

export const SV = inRepository('apps/gateway/bin/sv.js');
export const PEERS = inRepository('bench/peers');
export const RECORDERS = inRepository('test-traces/recorders');
export const CACHE = inRepository('bench/.cache');

let scratch: string | undefined;

/** A new folder that is removed when the benchmark ends. */
export function scratchFolder(): string {
  if (scratch === undefined) {
    const made = fs.mkdtempSync(path.join(os.tmpdir(), 'sv-bench-'));
    process.on('exit', () => fs.rmSync(made, { recursive: true, force: true, maxRetries: 3 }));
    scratch = made;
  }
  return fs.mkdtempSync(path.join(scratch, 'run-'));
}

export function scratchFile(name: string, content: string | Buffer): string {
  const file = path.join(scratchFolder(), name);
  fs.writeFileSync(file, content);
  return file;
}
