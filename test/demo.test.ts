import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { lacks } from './support/programs.js';

const SCRIPT = fileURLToPath(new URL('../scripts/demo.mjs', import.meta.url));
const USUAL_BANK_PORT = 8091;

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'sv-demo-'));
afterAll(() => fs.rmSync(folder, { recursive: true, force: true }));

function startDemo(into = folder) {
  const child = spawn(process.execPath, [SCRIPT, into]);
  const ended = Promise.all([once(child, 'close'), text(child.stderr)]).then(([[status], errors]) => ({
    status,
    errors,
  }));
  const printedUpTo = (words) =>
    new Promise((resolve, reject) => {
      let printed = '';
      child.stdout.on('data', (chunk) => {
        printed += chunk;
        if (printed.includes(words)) resolve(printed);
      });
      ended.then(({ errors }) => reject(new Error(`The demo ended early: ${errors}`)));
    });
  return { child, ended, printedUpTo };
}

async function paste(command) {
  const { stdout } = await promisify(execFile)('sh', ['-c', command], {
    env: { ...process.env, no_proxy: '127.0.0.1' },
  });
  return stdout;
}

describe.skipIf(lacks('curl', 'curl'))('the running demo', () => {
  const squatter = net.createServer();
  let demo: ReturnType<typeof startDemo>;
  let printed = '';

  const addressOf = (name) => printed.match(new RegExp(`^ +${name} +(\\S+)$`, 'm'))[1];

  /** The commands under a comment. Indented lines continue a command. */
  const commandsUnder = (comment) =>
    printed
      .split('\n\n')
      .find((section) => section.startsWith(`# ${comment}`))
      .split(/\n(?=\S)/)
      .slice(1);

  async function pasteAll(comment) {
    const answers = [];
    for (const command of commandsUnder(comment)) answers.push(await paste(command));
    return answers;
  }

  beforeAll(async () => {
    // If something else holds the port already, that serves just as well.
    await once(squatter.listen(USUAL_BANK_PORT, '127.0.0.1'), 'listening').catch(() => undefined);
    demo = startDemo();
    printed = await demo.printedUpTo('Ctrl-C');
  });

  afterAll(async () => {
    squatter.close();
    demo.child.kill();
    await demo.ended;
  });

  test('moves a service whose usual port is taken', () => {
    expect(Number(new URL(addressOf('bank')).port)).not.toBe(USUAL_BANK_PORT);
  });

  test.skipIf(lacks('ldapadd', 'ldap-utils'))('finds the entry that the LDAP commands add', async () => {
    const [, found] = await pasteAll('LDAP');
    expect(found.trim().split('\n')).toEqual([
      'dn: uid=grace,ou=staff,dc=example,dc=org',
      'cn: Grace Hopper',
      'mail: grace@example.org',
    ]);
  });

  test('keeps the balance through the SOAP commands, and refuses a second withdrawal', async () => {
    const answers = await pasteAll('SOAP');
    expect(answers.map((xml) => xml.match(/balance>([^<]+)/)?.[1])).toEqual(['0.00', '100.00', '29.75']);
    expect(await paste(commandsUnder('SOAP').at(-1))).toContain('Only 29.75 is available');
  });

  test('lists the task that the REST commands finish, until the reset', async () => {
    const task = { id: 1, title: 'Try sv', assignee: 'grace', done: true, hours: 1, labels: ['work'] };
    const answers = await pasteAll('REST');
    expect(answers.map((json) => JSON.parse(json))).toEqual([{ ...task, done: false }, task, [task]]);
    await pasteAll('Put a service back');
    expect(JSON.parse(await paste(commandsUnder('REST').at(-1)))).toEqual([]);
  });

  test("serves a page at the console's address", async () => {
    const page = await fetch(addressOf('console'));
    expect([page.status, page.headers.get('content-type')]).toEqual([200, expect.stringContaining('text/html')]);
  });

  test('stops on SIGINT and takes the gateway with it', async () => {
    demo.child.kill('SIGINT');
    expect(await demo.ended).toEqual({ status: 0, errors: '' });
    await expect(fetch(addressOf('tasks'))).rejects.toThrow('fetch failed');
  });
});

test('the demo stops quietly while it is still learning', async () => {
  const { child, ended, printedUpTo } = startDemo();
  await printedUpTo('Learning');
  child.kill('SIGTERM');
  expect(await ended).toEqual({ status: 0, errors: '' });
});

test('the demo passes on why learning failed', async () => {
  const blocked = path.join(folder, 'blocked');
  fs.mkdirSync(path.join(blocked, 'directory.json'), { recursive: true });
  const { status, errors } = await startDemo(blocked).ended;
  expect(status).toBe(1);
  expect(errors).toMatch(/directory\.json.*sv learn failed/s);
});
