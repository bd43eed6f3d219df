import { ADMIN, STAFF, SUFFIX, startSlapd, unit } from '../servers/slapd.mjs';
import { attempt, change, connect } from '../support/ldap.mjs';
import { Random } from '../support/random.mjs';
import { mix, WorkingSet } from '../support/workload.mjs';

const STUDENTS = `ou=students,${SUFFIX}`;
const GROUPS = `ou=groups,${SUFFIX}`;
const SUBJECTS = ['Physics', 'History', 'Law', 'Music'];
const SELECTIONS = [['cn'], ['CN', 'Mail'], ['uid', 'DEPARTMENTNUMBER'], ['1.1'], ['sn', 'uidnumber']];
const SETTINGS = [
  'access to attrs=userPassword by anonymous auth by * none',
  'access to * by users read by * none',
  'overlay unique',
  'unique_uri ldap:///?mail?sub',
];

const dnOf = ({ uid, parent }) => `uid=${uid},${parent}`;
const groupDn = (cn) => `cn=${cn},${GROUPS}`;
const newUser = (random) => ({ uid: random.word(), parent: random.pick([STAFF, STUDENTS]), password: random.word(5) });

function person(random, { uid, password }) {
  const sn = random.surname();
  return {
    objectClass: ['inetOrgPerson', 'posixAccount'],
    uid,
    cn: `${random.givenName()} ${sn}`,
    sn,
    mail: `${uid}@example.org`,
    uidNumber: String(random.int(900, 12_000)),
    gidNumber: '100',
    homeDirectory: `/home/${uid}`,
    userPassword: password,
    ...random.maybe(0.8, { departmentNumber: random.pick(SUBJECTS) }),
  };
}

function founders() {
  const random = new Random(0);
  return random.times(6, 6, () => newUser(random)).map((user) => ({ dn: dnOf(user), ...person(random, user) }));
}

export function start({ port }) {
  const people = founders();
  const senate = {
    dn: groupDn('senate'),
    objectClass: 'groupOfNames',
    cn: 'senate',
    member: people.slice(0, 3).map(({ dn }) => dn),
  };
  return startSlapd({ port, entries: [unit('students'), unit('groups'), ...people, senate], settings: SETTINGS });
}

function anyFilter(random, user) {
  const subject = random.pick(SUBJECTS);
  return random.pick([
    `(uid=${user.uid.toUpperCase()})`,
    `(uid=${user.uid.slice(0, 2)}*)`,
    `(mail=*${user.uid.slice(2, 5)}*.ORG)`,
    `(&(objectclass=posixaccount)(uidNumber>=${random.int(9000, 12_000)}))`,
    `(uidNumber<=${random.int(800, 2500)})`,
    `(|(sn=${random.surname()})(uid=${user.uid}))`,
    `(&(sn=*)(!(departmentNumber=*)))`,
    `(&(departmentNumber=${subject.toLowerCase()})(!(sn=${random.surname()})))`,
    `(uid~=${user.uid})`,
    `(uid:caseExactMatch:=${random.pick([user.uid, user.uid.toUpperCase()])})`,
  ]);
}

export async function* converse({ port, random, novel }) {
  const users = new WorkingSet(random, () => newUser(random));
  const groups = new WorkingSet(random, () => random.word(3), 3);
  const client = connect(port);
  const seeded = founders().map(({ dn }) => dn);
  const someone = () => (random.chance(0.1) ? random.pick(seeded) : dnOf(users.pick()));
  const inSubject = () => `(departmentNumber=${random.pick(SUBJECTS)})`;
  const search = (base, options) => attempt(client.search(base, options));
  const add = () => {
    const user = random.chance(0.15) ? users.pick() : users.add(newUser(random));
    const { sn, ...entry } = person(random, user);
    const flaw = random.chance(0.2) ? random.pick([{}, { sn, mail: `${users.pick().uid}@example.org` }]) : { sn };
    const extra = random.maybe(novel ? 0.4 : 0, { roomNumber: random.digits(3), preferredLanguage: 'en' });
    return attempt(client.add(dnOf(user), { ...entry, ...flaw, ...extra }));
  };
  const addGroup = () => {
    const cn = random.chance(0.2) ? groups.pick() : groups.add(random.word(3));
    return attempt(client.add(groupDn(cn), { objectClass: 'groupOfNames', cn, member: [ADMIN.dn, someone()] }));
  };
  const anyPair = () => [groupDn(groups.pick()), someone()];
  const memberships = new WorkingSet(random, anyPair, 5);
  const membership = (operation, [group, member]) => attempt(client.modify(group, change(operation, 'member', member)));
  const isMember = ([group, member]) => attempt(client.compare(group, 'member', member));
  const edit = () =>
    random.pick([
      [change('replace', 'departmentNumber', random.pick(SUBJECTS))],
      [change('delete', 'departmentNumber')],
      [change('replace', 'cn', random.fullName()), change('replace', novel ? 'mobile' : 'pager', random.digits(8))],
    ]);
  const setPassword = async () => {
    const user = users.pick();
    const password = random.word(5);
    if (await attempt(client.modify(dnOf(user), change('replace', 'userPassword', password)))) user.password = password;
  };
  const move = async () => {
    const user = users.pick();
    const moved = { ...newUser(random), password: user.password };
    if (await attempt(client.modifyDN(dnOf(user), dnOf(moved)))) users.add(moved);
  };
  async function* page() {
    const options = { filter: inSubject(), attributes: ['uid'], paged: { pageSize: random.int(3, 6) } };
    for await (const _page of client.searchPaginated(random.pick([SUFFIX, STAFF, STUDENTS]), options)) yield 'page';
  }
  const find = () =>
    search(random.pick([SUFFIX, STAFF, STUDENTS]), {
      scope: random.pick(['sub', 'sub', 'one']),
      filter: anyFilter(random, users.pick()),
      attributes: random.pick(SELECTIONS),
    });
  const read = [4, () => search(someone(), { scope: 'base' })];
  const reads = {
    read,
    find: [6, find],
    times: [1, () => search(someone(), { scope: 'base', attributes: ['createTimestamp', 'modifyTimestamp'] })],
    limited: [1, () => search(STUDENTS, { filter: inSubject(), attributes: ['uid'], sizeLimit: random.int(1, 6) })],
    groupsOf: [1, () => search(GROUPS, { filter: `(member=${memberships.pick()[1]})`, attributes: ['cn'] })],
    readGroup: [2, () => search(groupDn(random.chance(0.2) ? 'senate' : groups.pick()), { scope: 'base' })],
    isMember: [1, () => isMember(memberships.pick())],
    compare: [1, () => attempt(client.compare(someone(), 'departmentNumber', random.pick(SUBJECTS).toUpperCase()))],
    page: [1, page],
  };
  const remove = [2, () => attempt(client.del(random.chance(0.15) ? GROUPS : dnOf(users.pick())))];
  const modify = [3, () => attempt(client.modify(someone(), edit()))];
  const asAdmin = mix(random, {
    ...reads,
    add: [6, add],
    addGroup: [1, addGroup],
    join: [4, () => membership('add', memberships.add(anyPair()))],
    leave: [3, () => membership('delete', memberships.pick())],
    modify,
    setPassword: [1, setPassword],
    move: [1, move],
    delete: remove,
  });
  const asUser = mix(random, { ...reads, modify, delete: remove });
  const asNobody = mix(random, { read, modify });

  try {
    for (let admin = true; ; admin = random.chance(0.3)) {
      const user = users.pick();
      const [dn, password] = admin ? [ADMIN.dn, ADMIN.password] : [dnOf(user), user.password];
      const bound = await attempt(client.bind(dn, random.chance(0.2) ? random.word(5) : password));
      yield 'bind';
      const operations = bound ? (admin ? asAdmin : asUser) : asNobody;
      const length = random.int(1, 4) * (operations === asAdmin ? 12 : 1);
      // A paged search ends on the connection where it began.
      for (let played = 0, last; played < length || last === 'page'; played++) {
        last = (await operations.next()).value;
        yield last;
      }
      await client.unbind();
      yield 'unbind';
    }
  } finally {
    await client.unbind();
  }
}
