import { type Virtual, virtualize } from '@sv/ldap';
import { AlreadyExistsError, Client, UnavailableError } from 'ldapts';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';

const STAFF = 'ou=staff,dc=example,dc=org';

/** The code under test. */
async function hire(url: string, uid: string, surname: string): Promise<void> {
  const client = new Client({ url });
  try {
    await client.bind('cn=admin,dc=example,dc=org', 'open-sesame');
    await client.add(`uid=${uid},${STAFF}`, { objectClass: 'inetOrgPerson', uid, cn: surname, sn: surname });
  } finally {
    await client.unbind();
  }
}

let directory: Virtual;

beforeAll(async () => {
  directory = await virtualize(new URL('../../test-traces/directory.pcap.gz', import.meta.url));
});
beforeEach(() => directory.reset());
afterAll(() => directory.close());

test('hiring adds one entry', async () => {
  await hire(directory.url, 'grace', 'Hopper');

  const entry = await directory.records.get(`uid=grace,${STAFF}`);
  expect(entry?.fields).toMatchObject({ attributes: { sn: ['Hopper'] } });
  directory.journal.verify({ requestType: 'add' }, { times: 1 });
});

test('nobody is hired twice', async () => {
  await directory.records.put({ key: `uid=grace,${STAFF}`, fields: { objectClass: 'inetOrgPerson', sn: 'Hopper' } });

  await expect(hire(directory.url, 'grace', 'Hopper')).rejects.toThrow(AlreadyExistsError);
});

test('hiring can be tried again after an outage', async () => {
  directory.faults.add({ requestType: 'add', error: 'unavailable', times: 1 });

  await expect(hire(directory.url, 'grace', 'Hopper')).rejects.toThrow(UnavailableError);
  await expect(hire(directory.url, 'grace', 'Hopper')).resolves.toBeUndefined();
});
