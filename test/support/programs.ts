import fs from 'node:fs';
import path from 'node:path';

/** The full path of a system program, looking in the sbin folders too. */
export function findProgram(name: string): string | undefined {
  const folders = [...(process.env.PATH ?? '').split(path.delimiter), '/usr/sbin', '/usr/local/sbin'];
  return folders.map((folder) => path.join(folder, name)).find((file) => fs.existsSync(file));
}

/** For `describe.skipIf`. Says what to install, and fails instead where skipping is not allowed. */
export function lacks(program: string, debianPackage: string): boolean {
  if (findProgram(program)) return false;
  const advice = `${program} is not installed: apt-get install ${debianPackage}`;
  if (process.env.SV_NO_SKIP) throw new Error(advice);
  process.stderr.write(`Skipping a suite. ${advice}\n`);
  return true;
}
