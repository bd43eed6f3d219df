import { describe, expect, onTestFinished, test } from 'vitest';
import { lacks } from '../../../test/support/programs.js';
import { startSlapd } from '../../../test/support/slapd.js';
import { ADMIN, dnOf, ldapTool, ldif, STAFF } from './support/clients.js';
import { launch, PATIENTLY, read, serve, succeeds } from './support/sv.js';

const WRONG = 'not-the-password-9';
const passwordOf = (uid: string) => `Pw-${uid}-8f3!`;

/** One person's life through OpenLDAP's own tools: each one's exit status and output. */
async function lifeOf(url: string, uid: string) {
  const own = { dn: dnOf(uid), password: passwordOf(uid) };
  const input = ldif(uid, { userPassword: own.password });
  const search = ['-LLL', '-b', STAFF, `(uid=${uid})`, 'cn', 'mail', 'title'];
  const change = `dn: ${own.dn}\nchangetype: modify\nreplace: title\ntitle: Keeper of ${uid}\n`;
  const results = [
    await ldapTool('ldapadd', url, [], { input }),
    await ldapTool('ldapadd', url, [], { input }),
    await ldapTool('ldapmodify', url, [], { input: change }),
    await ldapTool('ldapsearch', url, search, own),
    await ldapTool('ldapsearch', url, search, { ...own, password: WRONG }),
    await ldapTool('ldapdelete', url, [own.dn]),
    await ldapTool('ldapsearch', url, ['-LLL', '-s', 'base', '-b', own.dn]),
  ];
  return results.map(({ status, stdout }) => ({ status, stdout }));
}

async function record(target: string, output: string) {
  const recorder = launch(['record', '--target', target, '-o', output]);
  const [, url] = await recorder.printed(/clients at (\S+)/);
  return { ...recorder, url };
}

/** The secret as it is, percent-encoded, in hex, and in base64 at each of its three alignments. */
const spellingsOf = (secret: string) => [
  secret,
  encodeURIComponent(secret),
  Buffer.from(secret).toString('hex'),
  ...[0, 1, 2].map((shift) => Buffer.from(secret.slice(shift)).toString('base64').slice(0, -4)),
];

describe.skipIf(lacks('slapd', 'slapd') || lacks('ldapsearch', 'ldap-utils'))('sv record in front of slapd', () => {
  test('gives a service that answers new names as slapd does, and keeps every secret out', async () => {
    const slapd = await startSlapd();
    onTestFinished(() => slapd.stop());
    const recorder = await record(slapd.url, 'people.jsonl');
    for (const uid of ['alma', 'boris', 'chen']) await lifeOf(recorder.url, uid);
    const recorded = await recorder.stop('SIGINT');
    expect(recorded.status).toBe(0);
    expect(recorded.stdout).toMatch(/Recorded 39 answered requests.*sv learn people.jsonl/s);

    const later = await record(slapd.url, 'later.jsonl');
    const real = await lifeOf(later.url, 'dagny');
    expect(real.map(({ status }) => status)).toEqual([0, 68, 0, 0, 49, 0, 32]);
    await later.stop();
    await slapd.stop();

    await succeeds('learn', 'people.jsonl', '-o', 'people.json');
    const gateway = await serve(['people.json', '--log-level', 'debug']);
    expect(await lifeOf(gateway.urls.people, 'dagny')).toEqual(real);
    await succeeds('evaluate', 'later.jsonl', '--model', 'people.json', '--min-identical', '100');

    const { entries } = (await gateway.api('GET', '/services/people/journal')).body;
    expect(entries.length).toBeGreaterThanOrEqual(13);
    const wire = entries.flatMap(({ wire }) => Object.values(wire)).map((leaf) => Buffer.from(leaf.slice(7), 'base64'));
    const places = {
      trace: read('people.jsonl'),
      model: read('people.json'),
      journal: JSON.stringify(entries) + wire.join(''),
      output: JSON.stringify([recorded, gateway.output]),
    };
    const secrets = [ADMIN.password, WRONG, ...['alma', 'boris', 'chen', 'dagny'].map(passwordOf)].flatMap(spellingsOf);
    for (const [place, text] of Object.entries(places)) {
      expect(
        secrets.filter((secret) => text.includes(secret)),
        place,
      ).toEqual([]);
    }
  });

  test('leaves a trace that opens after kill -9, and does not record an unreachable target', async () => {
    const slapd = await startSlapd();
    onTestFinished(() => slapd.stop());
    const recorder = await record(slapd.url, 'killed.jsonl');
    await lifeOf(recorder.url, 'erik');
    await slapd.stop();
    expect((await ldapTool('ldapsearch', recorder.url, ['-b', STAFF])).status).toBe(52);
    await expect.poll(() => read('killed.jsonl').match(/"response"/g)?.length, PATIENTLY).toBe(13);
    await recorder.stop('SIGKILL');
    expect(JSON.parse(await succeeds('import', 'killed.jsonl', '-o', 'saved.jsonl', '--json')).answered).toBe(13);
  });
});
