import { summarise, summaryDot, summaryMermaid, summaryText } from '@sv/core';
import { loadModel } from '@sv/host';
import { print, printJson } from '../cli/terminal.js';

export interface InspectFlags {
  readonly json?: boolean;
  readonly dot?: boolean;
  readonly mermaid?: boolean;
}

export async function inspectCommand(file: string, flags: InspectFlags): Promise<void> {
  const summary = summarise(await loadModel(file));
  if (flags.json) printJson(summary);
  else if (flags.dot) print(summaryDot(summary));
  else if (flags.mermaid) print(summaryMermaid(summary));
  else print(summaryText(summary));
}
