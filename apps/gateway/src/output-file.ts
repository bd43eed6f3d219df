import fs from 'node:fs';
import path from 'node:path';
import { gatewayError, sentenceOf } from './errors.js';

/** Fails before the work, not after it, and keeps a slip of the hand from replacing a recording. */
export function prepareOutput(output: string, inputs: readonly string[]): void {
  const existing = attempt(output, () => fs.statSync(output, { throwIfNoEntry: false }));
  if (existing?.isDirectory()) throw gatewayError('SV_OUTPUT_UNWRITABLE', `The output ${output} is a folder.`);
  if (existing && !existing.isFile()) return;
  if (existing && inputs.some((input) => fs.existsSync(input) && fs.realpathSync(input) === fs.realpathSync(output))) {
    throw gatewayError('SV_OUTPUT_IS_INPUT', `Writing ${output} would replace one of the inputs.`);
  }
  attempt(output, () => {
    fs.mkdirSync(path.dirname(output), { recursive: true });
    fs.accessSync(path.dirname(output), fs.constants.W_OK);
  });
}

function attempt<Result>(output: string, action: () => Result): Result {
  try {
    return action();
  } catch (cause) {
    throw gatewayError('SV_OUTPUT_UNWRITABLE', `Cannot write ${output}: ${sentenceOf(cause)}`, { cause });
  }
}
