import { type ChildProcess, spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, expect } from 'vitest';
import { freePort } from '../../../../test-traces/recorders/support/free-port.mjs';

const ROOT = path.join(import.meta.dirname, '../../../..');
export const SV = path.join(ROOT, 'apps/gateway/bin/sv.js');
export const TRACES = path.join(ROOT, 'test-traces');

export const trace = (name: string) => path.join(TRACES, `${name}.pcap.gz`);
export const fixture = (name: string) => path.join(import.meta.dirname, '../fixtures', name);

/** This test file's own folder, and the working folder of every process that it starts. */
export const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'sv-gateway-'));
const children = new Set<ChildProcess>();

afterAll(async () => {
  await Promise.all([...children].map((child) => child.kill('SIGKILL') && once(child, 'close')));
  fs.rmSync(folder, { recursive: true, force: true });
});

export const read = (name: string) => fs.readFileSync(path.join(folder, name), 'utf8');
export const exists = (name: string) => fs.existsSync(path.join(folder, name));

export function write(name: string, content: string | Uint8Array) {
  fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
  fs.writeFileSync(path.join(folder, name), content);
  return name;
}

export function start(program: string, args: string[], { env = {}, input = '' } = {}) {
  const child = spawn(program, args, { cwd: folder, env: { ...process.env, SV_ADMIN_TOKEN: '', ...env } });
  children.add(child);
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      output[stream] += text;
    });
  }
  child.stdin.on('error', () => {}).end(input);
  const ended = once(child, 'close').then(([status]) => {
    children.delete(child);
    return { status, ...output };
  });
  return {
    output,
    ended,
    stop(signal: NodeJS.Signals = 'SIGTERM') {
      child.kill(signal);
      return ended;
    },
    printed: (pattern: RegExp) =>
      new Promise<RegExpExecArray>((resolve, reject) => {
        const look = () => {
          const match = pattern.exec(output.stdout);
          if (match) resolve(match);
        };
        child.stdout.on('data', look);
        look();
        ended.then(() => reject(new Error(`${program} ended before printing ${pattern}:\n${output.stderr}`)));
      }),
  };
}

export const launch = (args: string[], env = {}) => start(process.execPath, [SV, ...args], { env });
export const sv = (...args: string[]) => launch(args).ended;

/** Runs a command that must succeed, and returns what it printed. */
export async function succeeds(...args: string[]) {
  const { status, stdout, stderr } = await sv(...args);
  expect(status, stderr).toBe(0);
  return stdout;
}

/** Runs a command that must fail without a stack trace, and returns its complaint. */
export async function fails(...args: string[]) {
  const { status, stderr } = await sv(...args);
  expect(status, stderr).toBe(1);
  expect(stderr).not.toMatch(/^\s+at |SV_INTERNAL/m);
  return stderr;
}

/** Puts NAME.json for each of these test traces in the folder. Test files share what one build has learned. */
export async function learn(...names: string[]) {
  const cache = path.join(ROOT, 'node_modules/.cache/sv-models', fingerprintOfBuild());
  for (const name of names) {
    const model = path.join(cache, `${name}.json`);
    if (!fs.existsSync(model)) await succeeds('learn', trace(name), '-o', model);
    fs.copyFileSync(model, path.join(folder, `${name}.json`));
  }
}

function fingerprintOfBuild() {
  const packages = fs.readdirSync(path.join(ROOT, 'packages')).map((name) => `packages/${name}`);
  const code = [...packages, 'apps/gateway']
    .map((name) => path.join(ROOT, name, 'dist'))
    .flatMap((dist) => fs.readdirSync(dist, { recursive: true }).map((file) => path.join(dist, String(file))));
  const recordings = fs.readdirSync(TRACES).map((file) => path.join(TRACES, file));
  const hash = createHash('sha256');
  for (const file of [...code, ...recordings]) if (/\.(js|gz)$/.test(file)) hash.update(fs.readFileSync(file));
  return hash.digest('hex').slice(0, 16);
}

export async function serve(args: string[], env = {}) {
  const running = launch(['serve', ...args], env);
  const [, admin] = await running.printed(/Admin: (\S+)\n/);
  const rows = [...running.output.stdout.matchAll(/^ {2}(\S+) +\S+ +(\S+)$/gm)];
  const urls: Record<string, string> = Object.fromEntries(rows.map(([, name, url]) => [name, url]).reverse());
  async function api(method: string, route: string, json?: unknown, headers = {}) {
    const response = await fetch(admin + route, { method, headers, body: JSON.stringify(json) });
    const text = await response.text();
    const isJson = response.headers.get('content-type')?.includes('json');
    return { status: response.status, body: isJson ? JSON.parse(text) : text };
  }
  return { ...running, admin, urls, api };
}

export type Served = Awaited<ReturnType<typeof serve>>;

export { freePort };

export const portOf = (url: string) => Number(new URL(url).port);

export const times = <Result>(count: number, make: (index: number) => Result) =>
  Promise.all(Array.from({ length: count }, (_, index) => make(index)));

export const PATIENTLY = { timeout: 30_000, interval: 50 };
