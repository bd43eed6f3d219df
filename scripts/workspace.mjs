// Runs one of the workspace's tools, after installing the dependencies if they are not those of the lock file.
// It needs only Node and npm: pnpm comes through npx the first time and from node_modules afterwards.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const read = (file) => fs.readFileSync(path.join(root, file), 'utf8');
// npm hands its options down to scripts. Those that say where or what to install are not meant for this workspace.
const OUTER_OPTION = /^npm_config_(global|location|prefix|force|save|omit|include|production|package_lock_only)$/i;
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !OUTER_OPTION.test(name))),
  PATH: [path.join(root, 'node_modules', '.bin'), process.env.PATH].join(path.delimiter),
  TURBO_TELEMETRY_DISABLED: '1',
  TURBO_NO_UPDATE_NOTIFIER: '1',
};

function run(command, args) {
  const shell = process.platform === 'win32';
  const { status, error } = spawnSync(command, args, { cwd: root, env, stdio: 'inherit', shell });
  if (error) console.error(`Could not run ${command}: ${error.message}. Delete node_modules and try again.`);
  if (status !== 0) process.exit(status ?? 1);
}

const stamp = path.join('node_modules', '.sv-installed');
const wanted = createHash('sha256').update(read('pnpm-lock.yaml')).digest('hex');
if (!fs.existsSync(path.join(root, stamp)) || read(stamp) !== wanted) {
  const { packageManager } = JSON.parse(read('package.json'));
  const options = ['--frozen-lockfile', '--prod=false', '--config.confirmModulesPurge=false'];
  run('npx', ['--yes', packageManager, 'install', ...options]);
  fs.writeFileSync(path.join(root, stamp), wanted);
}

const [tool, ...args] = process.argv.slice(2);
if (tool) run(tool, args);
