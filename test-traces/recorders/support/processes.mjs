import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort } from './free-port.mjs';

const START_LIMIT_MS = 60_000;

/** Debian keeps slapd out of an ordinary user's PATH. */
export const systemEnv = {
  ...process.env,
  PATH: [process.env.PATH, '/usr/sbin', '/usr/local/sbin'].join(path.delimiter),
};

export { freePort };

async function accepts(port) {
  const socket = net.connect(port, '127.0.0.1');
  const connected = await once(socket, 'connect').then(Boolean, () => false);
  socket.destroy();
  return connected;
}

/**
 * Runs a server in a temporary folder until `stop()`, and resolves once it listens.
 * `prepare(port, folder)` writes the server's files and returns its command line.
 */
export async function startProcess(wantedPort, prepare) {
  const port = await freePort(wantedPort);
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'sv-server-'));
  const [program, ...args] = await prepare(port, folder);
  const child = spawn(program, args, { cwd: folder, env: systemEnv, stdio: ['ignore', 'ignore', 'pipe'] });
  let lastWords = '';
  let running = true;
  const remember = (words) => {
    lastWords = `${lastWords}${words}`.slice(-2000);
  };
  child.stderr.on('data', remember);
  child.on('error', remember);
  const ended = new Promise((resolve) => child.on('close', resolve)).then(() => {
    running = false;
    fs.rmSync(folder, { recursive: true, force: true });
  });
  const kill = () => child.kill();
  process.on('exit', kill);
  const stop = async () => {
    process.off('exit', kill);
    kill();
    await ended;
  };
  const deadline = Date.now() + START_LIMIT_MS;
  while (!(await accepts(port))) {
    if (!running || Date.now() > deadline) {
      await stop();
      throw new Error(`${program} did not start on port ${port}: ${lastWords}`);
    }
    await sleep(50);
  }
  return { port, stop };
}
