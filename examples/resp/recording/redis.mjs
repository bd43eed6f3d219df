import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import net from 'node:net';
import readline from 'node:readline';
import { promisify } from 'node:util';

/** An empty redis-server on a free loopback port. It writes no file. */
export async function startRedis(...settings) {
  const probe = net.createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');

  const options = ['--port', String(port), '--bind', '127.0.0.1', '--save', '', ...settings];
  const server = spawn('redis-server', options, { stdio: ['ignore', 'pipe', 'inherit'] });
  await once(server, 'spawn');
  for await (const line of readline.createInterface({ input: server.stdout })) {
    if (!line.includes('Ready to accept')) continue;
    const close = () => Promise.all([once(server, 'exit'), server.kill()]);
    return { port, url: `redis://127.0.0.1:${port}`, close };
  }
  throw new Error(`redis-server did not start on port ${port}.`);
}

/** Sends the commands through redis-cli, and returns its line for each. */
export async function redisCli(port, commands) {
  const running = promisify(execFile)('redis-cli', ['-p', String(port), '--csv']);
  running.child.stdin.end(`${commands.join('\n')}\n`);
  const lines = (await running).stdout.split('\n').slice(0, -1);
  // A set has no order.
  return lines.map((line, at) => (commands[at]?.startsWith('SMEMBERS') ? line.split(',').sort().join() : line));
}
