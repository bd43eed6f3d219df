import fs from 'node:fs';
import path from 'node:path';

export const ROOT = path.resolve(import.meta.dirname, '../..');

export const inRepository = (...parts: string[]) => path.join(ROOT, ...parts);
export const readFile = (file: string) => fs.readFileSync(inRepository(file), 'utf8');
export const manifestOf = (folder: string) => JSON.parse(readFile(`${folder}/package.json`));

export const foldersIn = (parent: string) =>
  fs
    .readdirSync(inRepository(parent))
    .map((name) => `${parent}/${name}`)
    .filter((folder) => fs.existsSync(inRepository(folder, 'package.json')));

/** The folders of the packages that `npm run pack` writes. */
export const PUBLISHED = [...foldersIn('packages'), ...foldersIn('apps')].filter((each) => !manifestOf(each).private);

/** Paths from the repository's root, without what is installed or built. */
export function filesIn(folder: string): string[] {
  return fs.readdirSync(inRepository(folder), { withFileTypes: true }).flatMap((entry) => {
    if (/^(node_modules|dist|\..*)$/.test(entry.name)) return [];
    return entry.isDirectory() ? filesIn(`${folder}/${entry.name}`) : [`${folder}/${entry.name}`];
  });
}
