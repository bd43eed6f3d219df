import { buildProgram } from './cli/program.js';
import { note } from './cli/terminal.js';
import { errorBody } from './errors.js';

function fail(error: unknown): never {
  const { code, detail, remedy } = errorBody(error);
  note(`sv: ${detail}\n${remedy} (${code})`);
  if (process.env.SV_DEBUG) console.error(error);
  process.exit(1);
}

// A reader that has gone, as after `| head`, is no reason to fail or to stop serving.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE' && stream === process.stdout) fail(error);
  });
}
process.on('uncaughtException', fail);

buildProgram().parseAsync().catch(fail);
