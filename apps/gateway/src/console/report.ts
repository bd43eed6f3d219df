import path from 'node:path';
import { writeFileAtomic } from '@sv/capture';
import type { Evaluation } from '@sv/core';
import { bundled } from './bundle.js';

/** What apps/console/src/report/report.tsx exports. */
interface ReportModule {
  reportHtml(evaluation: Evaluation, recordings: readonly string[]): string;
}

/** Names the recordings without their folders, since a report is passed around. */
export async function writeReport(file: string, evaluation: Evaluation, recordings: readonly string[]): Promise<void> {
  const { reportHtml }: ReportModule = await import(bundled('report.js').href);
  const names = recordings.map((recording) => path.basename(recording));
  await writeFileAtomic(file, reportHtml(evaluation, names));
}
