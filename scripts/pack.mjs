// Writes the tarball of every published package. Usage: npm run pack -- DIR
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

function fail(message) {
  console.error(message);
  process.exit(1);
}

const [given, ...others] = process.argv.slice(2);
if (!given || given.startsWith('-') || others.length > 0) fail('Name one folder for the tarballs: npm run pack -- DIR');

// npm runs scripts in the repository's root, and keeps the user's folder in INIT_CWD.
const folder = path.resolve(process.env.INIT_CWD ?? '.', given);
try {
  fs.mkdirSync(folder, { recursive: true });
} catch (error) {
  fail(`Cannot make the folder ${folder} (${error.code}). Name a folder that you can write to.`);
}

const workspace = fileURLToPath(new URL('workspace.mjs', import.meta.url));
const published = ['--filter=./packages/*', '--filter=@sv/gateway'];
const command = [workspace, 'pnpm', ...published, 'pack', '--json', '--pack-destination', folder];
const { status, stdout } = spawnSync(process.execPath, command, {
  stdio: ['ignore', 'pipe', 'inherit'],
  encoding: 'utf8',
  maxBuffer: Infinity,
});
if (status !== 0) fail(`${stdout}Packing into ${folder} failed.`);
for (const { filename } of JSON.parse(stdout)) console.log(path.resolve(folder, filename));
