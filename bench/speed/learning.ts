import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { BANK, DIRECTORY, type Service } from '../services.js';
import type { Sizes } from '../sizes.js';
import { SV, scratchFolder } from '../support/paths.js';
import { run } from '../support/processes.js';
import { captureOf, type Workload } from '../support/recordings.js';
import { atMost, type Report, ratios, spread, table, whole } from '../support/report.js';
import { alternate } from '../support/rounds.js';

interface Job {
  readonly cells: readonly string[];
  readonly command: readonly string[];
  /** Throws unless the output shows that the whole capture was read. */
  check(printed: string): void;
}

async function learnJob(service: Service, workload: Workload): Promise<Job> {
  const model = path.join(scratchFolder(), 'model.json');
  return {
    cells: ['`sv learn`', service.title, whole(workload.count)],
    command: [process.execPath, SV, 'learn', await captureOf(service, workload), '-o', model],
    check(printed) {
      const count = /from ([\d,]+) interactions/.exec(printed)?.[1]?.replaceAll(',', '');
      assert.ok(Number(count) >= workload.count, printed);
    },
  };
}

async function tsharkJob(workload: Workload): Promise<Job> {
  return {
    cells: ['`tshark -Y xml`', BANK.title, whole(workload.count)],
    command: ['tshark', '-n', '-r', await captureOf(BANK, workload), '-Y', 'xml'],
    check(printed) {
      const messages = printed.split('\n').length;
      assert.ok(messages >= 1.9 * workload.count, `tshark dissected only ${messages} messages.`);
    },
  };
}

async function timed({ command, check }: Job): Promise<{ seconds: number; megabytes: number }> {
  const usage = path.join(scratchFolder(), 'usage');
  check(await run('/usr/bin/time', '-f', '%e %M', '-o', usage, ...command));
  const [seconds = NaN, kilobytes = NaN] = fs.readFileSync(usage, 'utf8').split(' ').map(Number);
  return { seconds, megabytes: kilobytes / 1024 };
}

export async function learning(sizes: Sizes): Promise<Report> {
  const tshark = await tsharkJob(sizes.recorded);
  const bothSizes = async (service: Service): Promise<{ title: string; small: Job; large: Job }> => ({
    title: service.title,
    small: await learnJob(service, sizes.recorded),
    large: await learnJob(service, sizes.large),
  });
  const [bank, directory] = [await bothSizes(BANK), await bothSizes(DIRECTORY)];
  const jobs = [tshark, bank.small, bank.large, directory.small, directory.large];
  const runsOf = await alternate(jobs, sizes.slowRounds, timed);
  const secondsOf = (job: Job): number[] => runsOf(job).map(({ seconds }) => seconds);
  const memoryOf = (job: Job): number[] => runsOf(job).map(({ megabytes }) => megabytes);
  const rows = jobs.map((job) => [...job.cells, spread(secondsOf(job)), spread(memoryOf(job))]);
  const [few, many] = [whole(sizes.recorded.count), whole(sizes.large.count)];
  return {
    markdown: table(['Command', 'Capture', 'Interactions', 'Seconds', 'Peak resident MB'], rows),
    targets: [
      atMost(
        '`sv learn` on the SOAP capture, times the time of tshark',
        2,
        ratios(secondsOf(bank.small), secondsOf(tshark)),
      ),
      ...[bank, directory].flatMap(({ title, small, large }) => [
        atMost(
          `Learning from ${many}, times the time for ${few}: ${title}`,
          12,
          ratios(secondsOf(large), secondsOf(small)),
        ),
        atMost(`Learning from ${many}, peak MB: ${title}`, 1000, memoryOf(large)),
      ]),
    ],
  };
}
