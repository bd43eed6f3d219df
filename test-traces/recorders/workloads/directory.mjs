import { ADMIN, STAFF, startSlapd } from '../servers/slapd.mjs';
import { attempt, change, connect } from '../support/ldap.mjs';
import { mix, nextExisting, WorkingSet } from '../support/workload.mjs';

const TITLES = ['Engineer', 'Analyst', 'Designer', 'Manager'];

const dnOf = (uid) => `uid=${uid},${STAFF}`;
const phone = (random) => `+44 20 7946 ${random.digits(4)}`;

function person(random, uid) {
  const sn = random.surname();
  return {
    objectClass: 'inetOrgPerson',
    uid,
    cn: `${random.givenName()} ${sn}`,
    sn,
    mail: `${uid}@example.org`,
    ...random.maybe(0.7, { title: random.pick(TITLES) }),
    ...random.maybe(0.6, { telephoneNumber: phone(random) }),
  };
}

export const preload = (random) => person(random, random.word());

export function start({ port, existing }) {
  return startSlapd({ port, entries: existing.map((entry) => ({ dn: dnOf(entry.uid), ...entry })) });
}

export async function* converse({ port, random, existing }) {
  const people = new WorkingSet(random, () => random.word());
  const client = connect(port);
  const someone = () => dnOf(people.pick());
  const add = () => {
    const old = nextExisting(random, existing);
    if (old) people.add(old.uid);
    const uid = random.chance(0.2) ? people.pick() : people.add(random.word());
    return attempt(client.add(dnOf(uid), person(random, uid)));
  };
  const find = () => {
    const uid = people.pick();
    const filter = random.pick([
      `(uid=${uid})`,
      `(mail=${uid}@example.org)`,
      `(&(objectClass=inetOrgPerson)(uid=${uid}))`,
    ]);
    return attempt(client.search(STAFF, { filter, attributes: random.pick([[], ['cn', 'mail'], ['title']]) }));
  };
  const edit = () =>
    random.pick([change('replace', 'title', random.pick(TITLES)), change('replace', 'telephoneNumber', phone(random))]);
  const rename = async () => {
    const uid = random.word();
    if (await attempt(client.modifyDN(someone(), `uid=${uid}`))) people.add(uid);
  };
  const operations = mix(random, {
    add: [5, add],
    read: [5, () => attempt(client.search(someone(), { scope: 'base' }))],
    find: [4, find],
    modify: [4, () => attempt(client.modify(someone(), edit()))],
    compare: [3, () => attempt(client.compare(someone(), 'title', random.pick(TITLES)))],
    rename: [1, rename],
    delete: [2, () => attempt(client.del(someone()))],
  });

  try {
    for (;;) {
      const mistyped = random.chance(0.2);
      await attempt(client.bind(ADMIN.dn, mistyped ? random.word() : ADMIN.password));
      yield 'bind';
      for (let left = mistyped ? random.int(2, 8) : random.int(10, 50); left > 0; left--) {
        yield (await operations.next()).value;
      }
      await client.unbind();
      yield 'unbind';
    }
  } finally {
    await client.unbind();
  }
}
