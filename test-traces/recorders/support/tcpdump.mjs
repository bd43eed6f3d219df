import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import zlib from 'node:zlib';
import { systemEnv } from './processes.mjs';

/** tcpdump takes packets from the kernel once a second, and loses the rest when it stops. */
const FLUSH_MS = 1500;

/** Writes the loopback traffic of one port to a gzipped capture while `work` runs. */
export async function capture(port, file, work) {
  const args = ['-i', 'lo', '-n', '-B', '65536', '-w', '-', `tcp port ${port}`];
  const tcpdump = spawn('tcpdump', args, { env: systemEnv, stdio: ['ignore', 'pipe', 'pipe'] });
  let report = '';
  const ended = new Promise((resolve) => tcpdump.on('close', resolve));
  await new Promise((resolve, reject) => {
    tcpdump.on('error', reject);
    ended.then(() => reject(new Error(`tcpdump did not start (it needs root or CAP_NET_RAW): ${report}`)));
    tcpdump.stderr.on('data', (words) => {
      report += words;
      if (report.includes('listening on')) resolve();
    });
  });
  const partial = `${file}.partial`;
  const written = pipeline(tcpdump.stdout, zlib.createGzip({ level: 9 }), fs.createWriteStream(partial));
  try {
    try {
      await work();
      await sleep(FLUSH_MS);
    } finally {
      tcpdump.kill('SIGINT');
      await Promise.all([ended, written]);
    }
    if (!/^0 packets dropped/m.test(report)) throw new Error(`tcpdump lost packets; record ${file} again. ${report}`);
    fs.renameSync(partial, file);
  } finally {
    fs.rmSync(partial, { force: true });
  }
}
