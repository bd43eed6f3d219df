import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import readline from 'node:readline';
import { GatewayClient } from '@sv/gateway/client';
import { beforeAll, expect, test } from 'vitest';
import { assign, titlesOf } from './tasks-client.mjs';

let gateway: GatewayClient;

// A team's gateway is already running, and its tests need only `new GatewayClient(url, { token })`.
beforeAll(async () => {
  const sv = path.join(createRequire(import.meta.url).resolve('@sv/gateway/package.json'), '../bin/sv.js');
  const server = spawn(process.execPath, [sv, 'serve', '--admin-port', '0'], { stdio: ['ignore', 'pipe', 'inherit'] });
  for await (const line of readline.createInterface({ input: server.stdout })) {
    if (!line.startsWith('Admin: ')) continue;
    gateway = new GatewayClient(line.slice('Admin: '.length));
    break;
  }
  return () => Promise.all([once(server, 'exit'), server.kill()]);
});

beforeAll(async () => {
  const recording = fs.readFileSync(new URL('../../test-traces/tasks.pcap.gz', import.meta.url));
  await gateway.upload(recording, { name: 'tasks' });
});

test.concurrent.each(['Find the moth', 'Write a compiler'])('a leased sandbox holds only "%s"', async (title) => {
  await using sandbox = await gateway.lease('tasks');

  await assign(sandbox.url, 'grace', title);

  expect(await titlesOf(sandbox.url, 'grace')).toEqual([title]);
  await sandbox.verify({ requestType: 'POST /tasks' }, { times: 1 });
});
