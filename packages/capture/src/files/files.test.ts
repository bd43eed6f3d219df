import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../../test/support.js';
import { readTextFile, writeFileAtomic } from '../index.js';

test.each([
  ['UTF-8 with a mark', '\ufeffa: é'],
  ['UTF-16LE', Buffer.from('\ufeffa: é', 'utf16le')],
  ['UTF-16BE', Buffer.from('\ufeffa: é', 'utf16le').swap16()],
  ['UTF-16 without a mark', Buffer.from('a: é', 'utf16le')],
])('%s is read as text', async (_name, content) => {
  expect(await readTextFile(scratch(content))).toBe('a: é');
});

test('a legacy code page is refused at its line', async () => {
  await expect(readTextFile(scratch(Buffer.from('a\né', 'latin1')))).rejects.toThrow('line 2');
});

test('a write that fails half way leaves the old file and nothing else', async () => {
  const file = scratch('old');
  async function* failing() {
    yield 'new';
    throw new Error('no more');
  }
  await expect(writeFileAtomic(file, failing())).rejects.toThrow('no more');
  expect(fs.readFileSync(file, 'utf8')).toBe('old');
  expect(fs.readdirSync(path.dirname(file)).filter((name) => name.endsWith('.tmp'))).toEqual([]);
});

test('a link is written through, and the mode is kept', async () => {
  const [file, link] = [scratch('old'), scratch()];
  fs.chmodSync(file, 0o600);
  fs.symlinkSync(file, link);
  await writeFileAtomic(link, 'new');
  expect([fs.readFileSync(file, 'utf8'), fs.statSync(file).mode & 0o777]).toEqual(['new', 0o600]);
});

test('a missing folder is named', async () => {
  await expect(writeFileAtomic(path.join(scratch(), 'x'), '')).rejects.toThrow(/Cannot write .*no such file or folder/);
});
