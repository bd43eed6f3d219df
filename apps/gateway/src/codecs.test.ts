import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { Codecs, pluginsFrom } from './codecs.js';

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'sv-plugins-'));
afterAll(() => fs.rmSync(folder, { recursive: true }));

const codec = (protocol: string) =>
  `{ contract: 1, protocol: '${protocol}', mine: true, recognise() {}, frameLength() {}, pair() {}, decode() {}, encode() {}, errorReply() {} }`;
const manifest = (name: string) => JSON.stringify({ name, exports: { import: './main.mjs' } });

for (const [file, content] of Object.entries({
  'named.mjs': `export const codec = ${codec('named')};`,
  'default.mjs': `export default ${codec('default')};`,
  'common.cjs': `module.exports = ${codec('common')};`,
  'node_modules/sv-installed/package.json': manifest('sv-installed'),
  'node_modules/sv-installed/main.mjs': `export default ${codec('installed')};`,
  'checkout/package.json': manifest('sv-checkout'),
  'checkout/main.mjs': `export default ${codec('checkout')};`,
  'ldap.mjs': `export default ${codec('ldap')};`,
  'empty.mjs': 'export const other = 1;',
  'partial.mjs':
    'export default { contract: 1, protocol: "p", recognise() {}, frameLength() {}, decode() {}, errorReply() {} };',
  'newer.mjs': 'export default { contract: 2 };',
  'throws.mjs': 'throw new Error("no licence");',
})) {
  fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
  fs.writeFileSync(path.join(folder, file), content);
}

const load = (specifier: string) => Codecs.load(pluginsFrom([specifier], folder));

test.each([
  ['./named.mjs', 'named'],
  ['default.mjs', 'default'],
  [path.join(folder, 'common.cjs'), 'common'],
  ['sv-installed', 'installed'],
  ['./checkout', 'checkout'],
  ['./ldap.mjs', 'ldap'],
])('%s gives its codec', async (specifier, protocol) => {
  expect(await (await load(specifier)).named(protocol, 'A model')).toMatchObject({ protocol, mine: true });
});

test.each([
  ['sv-absent', /sv-absent was not found .* Install the package/],
  ['./empty.mjs', /exports no codec/],
  ['./partial.mjs', /lacks pair\(\), encode\(\)\./],
  ['./newer.mjs', /contract version 2; this sv has version 1/],
  ['./throws.mjs', /did not load: no licence/],
])('%s is refused with the cause', async (specifier, message) => {
  await expect(load(specifier)).rejects.toThrow(message);
});
