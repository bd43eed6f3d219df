// Records redis.jsonl.gz again from a real redis-server. After `npm run build`: node recording/record.mjs
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { record } from '@sv/host';
import { codec } from 'sv-plugin-resp';
import { redisCli, startRedis } from './redis.mjs';
import { workload } from './workload.mjs';

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'sv-resp-'));
const output = path.join(folder, 'redis.jsonl');
// redis-cli begins by asking for the whole command reference, which would be most of the recording.
const redis = await startRedis('--rename-command', 'COMMAND', '');
try {
  const proxy = await record(codec, { target: redis.url, output });
  await redisCli(proxy.port, workload({ seed: 1, count: 1500 })).finally(proxy.close);
  fs.writeFileSync(new URL('redis.jsonl.gz', import.meta.url), gzipSync(fs.readFileSync(output)));
} finally {
  await redis.close();
  fs.rmSync(folder, { recursive: true });
}
