import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { freePort } from '../test-traces/recorders/support/free-port.mjs';
import { lacks } from './support/programs.js';
import { run, scratchFolder, start } from './support/projects.js';
import { inRepository, PUBLISHED, readFile } from './support/repository.js';

const ROOT_PAGE = 'README.md';
const PAGES = [ROOT_PAGE, 'docs/plugins.md', ...PUBLISHED.map((folder) => `${folder}/README.md`)];
const SV = inRepository('apps/gateway/bin/sv.js');

/** `login` stands for the reader's own code. */
const PRELUDE = `import { Client } from 'ldapts';
globalThis.login = async (url) => {
  const client = new Client({ url });
  await client.bind('cn=admin,dc=example,dc=org', 'open-sesame');
  await client.unbind();
};`;

// Samples run against the built packages, in a folder that has the recordings as a reader's would.
const scratch = scratchFolder();
const recordings = fs.readdirSync(inRepository('test-traces')).map((name) => `test-traces/${name}`);
for (const each of ['node_modules', 'examples', 'test-traces', ...recordings]) {
  fs.symlinkSync(inRepository(each), path.join(scratch, path.basename(each)));
}

function write(name, text) {
  fs.writeFileSync(path.join(scratch, name), text);
  return name;
}

function blocksOf(page) {
  return [...readFile(page).matchAll(/^```(\w*)(?: excerpt=(\S+))?\n([\s\S]*?)^```$/gm)].map(
    ([, language, excerptOf, code], at) => {
      const file = `${page.replace(/\W/g, '-')}-${at + 1}.mts`;
      return { page, language, excerptOf, code, file, isProgram: /^[jt]s$/.test(language) && !excerptOf };
    },
  );
}

/** The lines that use sv. The root page's are about the reader's own recordings, and cannot run here. */
function commandsIn({ page, language, code }) {
  return language === 'sh' && page !== ROOT_PAGE ? (code.match(/^(sv|redis-cli) .*/gm) ?? []) : [];
}

/** Maps each port that the page serves on to a free one. */
async function portSwapperFor(page) {
  const free = new Map();
  for (const [, port] of readFile(page).matchAll(/port (\d{4})\b/g)) free.set(port, String(await freePort()));
  return (text) => text.replace(/\b\d{4}\b/g, (number) => free.get(number) ?? number);
}

/** A comment after a command is its output. */
async function runCommand(line) {
  const [command, output] = line.split(/ +# /);
  const [program, ...args] = command.split(' ');
  if (args[0] === 'serve') return start(scratch, /Serving/, SV, ...args);
  const printed = await run(scratch, program === 'sv' ? SV : program, ...args);
  if (output) expect(printed.trim(), command).toBe(output);
}

describe.each(PAGES)('%s', (page) => {
  const needsRedis = blocksOf(page).some(({ code }) => code.startsWith('redis-cli'));

  test.skipIf(needsRedis && lacks('redis-cli', 'redis-tools'))('has samples that run', async () => {
    const withFreePorts = await portSwapperFor(page);
    const samples = blocksOf(page).filter((block) => block.isProgram || commandsIn(block).length > 0);
    expect(samples).not.toHaveLength(0);
    const prelude = `./${write('prelude.mjs', PRELUDE)}`;
    for (const block of samples) {
      for (const line of commandsIn(block)) await runCommand(withFreePorts(line));
      if (!block.isProgram) continue;
      const file = write(block.file, withFreePorts(block.code));
      await run(scratch, 'node', '--import', 'tsx', '--import', prelude, file);
    }
  });
});

test('the samples have the right types', async () => {
  const programs = PAGES.flatMap(blocksOf).filter(({ isProgram, language }) => isProgram && language === 'ts');
  const files = programs.map(({ file, code }) => write(file, code));
  files.push(write('prelude.d.ts', 'declare function login(url: string): Promise<void>;'));
  const options = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', '--types', 'node'];
  expect(await run(scratch, inRepository('node_modules/.bin/tsc'), ...options, ...files)).toBe('');
});

test.each(PAGES.flatMap(blocksOf).filter(({ excerptOf }) => excerptOf))(
  'an excerpt in $page is part of $excerptOf',
  ({ code, excerptOf }) => expect(readFile(excerptOf)).toContain(code),
);
