import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { drive, record, startServer } from './index.mjs';
import { RECORDINGS } from './recordings.mjs';

const USAGE = `Usage: node cli.mjs record [NAME...] [--seed N] [--count N] [--port N] [-o FILE]
       node cli.mjs serve NAME [--seed N] [--count N] [--port N]
       node cli.mjs drive NAME --port N [--seed N] [--count N]
Names: ${[...RECORDINGS.keys()].join(', ')}`;

const COMMANDS = {
  async record(name, settings, output = fileURLToPath(new URL(`../${name}.pcap.gz`, import.meta.url))) {
    await record(settings.service, output, settings);
    console.log(`${output}: ${settings.count} interactions`);
  },
  async serve(name, settings) {
    const server = await startServer(settings.service, settings);
    console.log(`${name} listens on 127.0.0.1:${server.port}`);
    for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, server.stop);
  },
  drive: (_name, settings) => drive(settings.service, settings),
};

function wholeNumber([option, text]) {
  if (!/^\d+$/.test(text)) throw new Error(`--${option} takes a whole number, not "${text}".`);
  return [option, Number(text)];
}

async function main() {
  const text = { type: 'string' };
  const options = { seed: text, count: text, port: text, output: { ...text, short: 'o' } };
  const { values, positionals } = parseArgs({ allowPositionals: true, options });
  const { output, ...numbers } = values;
  const [command, ...given] = positionals;
  const needsOneName = command !== 'record' || output;
  const understood = Object.hasOwn(COMMANDS, command) && given.every((name) => RECORDINGS.has(name));
  if (!understood || (needsOneName && given.length !== 1) || (command === 'drive' && !numbers.port))
    throw new Error(USAGE);
  const overrides = Object.fromEntries(Object.entries(numbers).map(wholeNumber));
  for (const name of given.length ? given : RECORDINGS.keys()) {
    await COMMANDS[command](name, { ...RECORDINGS.get(name), ...overrides }, output);
  }
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
