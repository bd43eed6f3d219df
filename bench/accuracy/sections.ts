import fs from 'node:fs';
import { type Evaluation, GRADES } from '@sv/core';
import { SERVICES } from '../services.js';
import type { Sizes } from '../sizes.js';
import { inRepository, SV } from '../support/paths.js';
import { run } from '../support/processes.js';
import { modelOf } from '../support/recordings.js';
import { type Report, table, whole } from '../support/report.js';
import { curveChart, GRADE_NAMES, gradesChart, type Line, type Panel } from './charts.js';
import { CONTENDERS, checkGrader, gradeSv, paperOptions, type Results, sittingFor } from './contenders.js';
import { percentOf, totalOf } from './exam.js';

/** Rounds down, so that only a perfect score reads 100. */
const percent = (value: number): string => String(Math.floor(value * 100 + 1e-9) / 100);

export async function grades(sizes: Sizes): Promise<Report> {
  const panels: Panel[] = [];
  for (const service of SERVICES) {
    const sitting = await sittingFor(service, sizes);
    await checkGrader(sitting);
    const results = new Map<string, Results>();
    for (const [name, contender] of Object.entries(CONTENDERS)) {
      console.error(`  ${service.title}: ${name}`);
      const own = await contender(sitting);
      if (own) results.set(name, own);
    }
    panels.push({ title: service.title, results });
  }
  const tables = panels.map(({ title, results }) => {
    const rows = (['unseen', 'recorded'] as const).flatMap((exam) =>
      [...results].map(([name, { [exam]: tally }]) => [
        ...[name, exam, whole(totalOf(tally))],
        ...GRADES.map((grade) => percent(percentOf(tally, grade))),
      ]),
    );
    return table([title, 'Records', 'Responses', ...GRADES.map((grade) => GRADE_NAMES[grade])], rows);
  });
  return { markdown: tables.join('\n\n'), files: { 'benchmarks-grades.svg': gradesChart(panels) } };
}

export async function curve(sizes: Sizes): Promise<Report> {
  const lines: Line[] = [];
  for (const service of SERVICES) {
    const sitting = await sittingFor(service, sizes);
    for (const published of [false, true]) {
      const scores: number[] = [];
      for (const first of sizes.curve) {
        const options = published ? paperOptions(service) : [];
        if (first < sizes.recorded.count) options.push('--first', String(first));
        scores.push(percentOf(await gradeSv(sitting, sitting.unseen, options), 'identical'));
      }
      lines.push({ title: service.title, published, scores });
    }
  }
  const rows = lines.map(({ title, published, scores }) => [
    ...[title, published ? 'published' : 'default'],
    ...scores.map(percent),
  ]);
  const markdown = table(['Service', 'Method', ...sizes.curve.map(whole)], rows);
  return { markdown, files: { 'benchmarks-curve.svg': curveChart(sizes.curve, lines) } };
}

/** Each service of test-traces/ that has a second recording, graded by `sv evaluate`. */
export async function otherServers(): Promise<Report> {
  const rows: string[][] = [];
  for (const file of fs.readdirSync(inRepository('test-traces')).filter((name) => name.includes('.fresh.'))) {
    const fresh = inRepository('test-traces', file);
    const model = await modelOf(inRepository('test-traces', file.replace('.fresh', '')));
    const printed = await run(process.execPath, SV, 'evaluate', fresh, '--model', model, '--json');
    const { protocol, total, grades: shares }: Evaluation = JSON.parse(printed);
    const scores = GRADES.map((grade) => percent(shares[grade].percent));
    rows.push([`\`${file.split('.')[0]}\``, protocol.toUpperCase(), whole(total), ...scores]);
  }
  return { markdown: table(['Service', 'Protocol', 'Responses', ...GRADES.map((grade) => GRADE_NAMES[grade])], rows) };
}
