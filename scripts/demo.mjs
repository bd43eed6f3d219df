// Learns three services from test-traces/, serves them from one gateway, and prints commands to try on them.
// Usage: node scripts/demo.mjs [FOLDER]. The models and the gateway's configuration go to FOLDER, .demo by default.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import readline from 'node:readline';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { ADMIN, STAFF } from '../test-traces/recorders/servers/slapd.mjs';
import { freePort } from '../test-traces/recorders/support/processes.mjs';

const ADMIN_PORT = 8090;
const SERVICES = [
  { name: 'directory', recordedFrom: 'OpenLDAP', port: 3890, tour: directoryTour },
  { name: 'bank', recordedFrom: 'a PHP SOAP server', port: 8091, tour: bankTour },
  { name: 'tasks', recordedFrom: 'json-server', port: 8092, tour: tasksTour },
];

function directoryTour(url) {
  const login = `-x -H ${url} -D ${ADMIN.dn} -w ${ADMIN.password}`;
  const entry = `dn: uid=grace,${STAFF}\\nobjectClass: inetOrgPerson\\nuid: grace\\ncn: Grace Hopper\\nsn: Hopper\\nmail: grace@example.org\\n`;
  return [
    '# LDAP: add someone whom the recording never mentions, then find her. Needs ldap-utils.',
    `printf '${entry}' |\n  ldapadd ${login}`,
    `ldapsearch -LLL ${login} \\\n  -b ${STAFF} '(uid=grace)' cn mail`,
  ];
}

function bankTour(url) {
  const call = (operation, fields) =>
    `curl -s -w '\\n' ${url}/savings -H 'Content-Type: text/xml' \\\n` +
    `  -d '<Envelope xmlns="http://schemas.xmlsoap.org/soap/envelope/"><Body><${operation} xmlns="urn:example:savings">\n` +
    `  <accountId>SV-20240001</accountId>${fields}</${operation}></Body></Envelope>'`;
  return [
    '# SOAP: open an account, pay in 100.00 and take out 70.25. Run the last command again, and it is refused.',
    call('Open', '<holder>Grace Hopper</holder>'),
    call('Deposit', '<amount>100.00</amount>'),
    call('Withdraw', '<amount>70.25</amount>'),
  ];
}

function tasksTour(url) {
  const write = (method, target, body) =>
    `curl -s -w '\\n' -X ${method} ${url}${target} -H 'Content-Type: application/json' \\\n  -d '${JSON.stringify(body)}'`;
  return [
    '# REST: create a task, finish it, and see it in a filtered list.',
    write('POST', '/tasks', { title: 'Try sv', assignee: 'grace', done: false, hours: 1, labels: ['work'] }),
    write('PATCH', '/tasks/1', { done: true }),
    `curl -s -w '\\n' '${url}/tasks?assignee=grace'`,
  ];
}

const resetTour = (adminUrl) => [
  '# Put a service back to where its recording started.',
  `curl -s -w '\\n' -X POST ${adminUrl}/services/tasks/reset`,
];

const inRepository = (file) => fileURLToPath(new URL(`../${file}`, import.meta.url));
const folder = path.resolve(process.argv[2] ?? inRepository('.demo'));
const stopping = new AbortController();

/** Starts the built command. `finished` rejects if it fails, unless the demo is being stopped. */
function sv(args, stderr) {
  stopping.signal.throwIfAborted();
  // In a process group of its own, it gets one signal from here and not a second from the terminal's Ctrl-C.
  const options = { stdio: ['ignore', 'pipe', stderr], detached: process.platform !== 'win32' };
  const child = spawn(process.execPath, [inRepository('apps/gateway/bin/sv.js'), ...args], options);
  stopping.signal.addEventListener('abort', () => child.kill('SIGTERM'));
  const finished = Promise.all([once(child, 'close'), child.stderr && text(child.stderr)]).then(
    ([[status], errors]) => {
      if (status !== 0 && !stopping.signal.aborted)
        throw new Error(`${errors ?? ''}The demo stopped: sv ${args[0]} failed.`);
    },
  );
  return { output: child.stdout, finished };
}

async function learn({ name, recordedFrom }) {
  const recording = `test-traces/${name}.pcap.gz`;
  console.log(`Learning ${name} from ${recording}, a capture of ${recordedFrom}`);
  const { output, finished } = sv(['learn', inRepository(recording), '-o', path.join(folder, `${name}.json`)], 'pipe');
  output.resume();
  await finished;
}

/** Where the usual port is taken, 0 lets the gateway choose another. */
const usualOrAny = (port) => freePort(port).catch(() => 0);

async function writeConfiguration() {
  const services = await Promise.all(
    SERVICES.map(async ({ name, port }) => ({ model: `${name}.json`, port: await usualOrAny(port) })),
  );
  const configuration = { version: 1, logLevel: 'warn', admin: { port: await usualOrAny(ADMIN_PORT) }, services };
  const file = path.join(folder, 'sv.json');
  fs.writeFileSync(file, `${JSON.stringify(configuration, null, 2)}\n`);
  return file;
}

/** The gateway prints a line for each service, and the admin address last. */
async function printTourWhenServing(output) {
  const urls = {};
  for await (const line of readline.createInterface({ input: output })) {
    const [, name, url] = line.match(/^\s*(\w+)\b.*\s(\w+:\/\/[^\s/]+)/) ?? [];
    if (url) urls[name] = url;
    if (name === 'Admin') printTour(urls);
  }
}

function printTour(urls) {
  const addresses = [...SERVICES.map(({ name }) => [name, urls[name]]), ['console', `${urls.Admin}/`]];
  const sections = [
    ['Serving:', ...addresses.map(([name, url]) => `  ${name.padEnd(10)} ${url}`)],
    ['No real server is running. Paste these into another terminal:'],
    ...SERVICES.map(({ name, tour }) => tour(urls[name])),
    resetTour(urls.Admin),
    [`The models are in ${folder}. Press Ctrl-C to stop.`],
  ];
  console.log(`\n${sections.map((lines) => lines.join('\n')).join('\n\n')}`);
}

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => stopping.abort());
// A reader that has gone, as after `| head`, must not leave the gateway behind.
process.stdout.on('error', () => stopping.abort());

try {
  fs.mkdirSync(folder, { recursive: true });
  for (const service of SERVICES) await learn(service);
  const { output, finished } = sv(['serve', '--config', await writeConfiguration()], 'inherit');
  await Promise.all([printTourWhenServing(output), finished]);
} catch (error) {
  if (!stopping.signal.aborted) {
    console.error(error.message);
    process.exitCode = 1;
  }
}
