import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { freePort } from '../../../../test-traces/recorders/support/free-port.mjs';
import { scratchDirectory } from './setup.js';

export { freePort };

/** A real redis-server with its append-only file on, for the length of one test. */
export class RedisServer {
  readonly #arguments: string[];
  #process: ChildProcess | undefined;

  private constructor(
    readonly port: number,
    extra: string[],
  ) {
    const files = ['--dir', scratchDirectory(), '--save', '', '--appendonly', 'yes'];
    this.#arguments = ['--port', String(port), '--bind', '127.0.0.1', ...files, ...extra];
  }

  static async start(...extra: string[]): Promise<RedisServer> {
    const server = new RedisServer(await freePort(), extra);
    onTestFinished(() => server.kill());
    await server.run();
    return server;
  }

  get url(): string {
    return `redis://127.0.0.1:${this.port}`;
  }

  run(): Promise<void> {
    const child = spawn('redis-server', this.#arguments, { stdio: ['ignore', 'pipe', 'inherit'] });
    this.#process = child;
    return new Promise((resolve, reject) => {
      let output = '';
      child.stdout.on('data', (chunk) => {
        output += chunk;
        if (output.includes('Ready to accept')) resolve();
      });
      child.once('exit', () => reject(new Error(output)));
    });
  }

  signal(name: NodeJS.Signals): void {
    this.#process?.kill(name);
  }

  command(...words: string[]): string {
    return execFileSync('redis-cli', ['-p', String(this.port), ...words], { encoding: 'utf8' }).trim();
  }

  async kill(): Promise<void> {
    const child = this.#process;
    this.#process = undefined;
    if (child?.kill('SIGKILL')) await once(child, 'exit');
  }
}
