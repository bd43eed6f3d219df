import { createHash } from 'node:crypto';
import { childrenOf, fieldAt, type Interaction, type Plain, seededRandom, textAt } from '@sv/core';
import { ADMIN, STAFF, SUFFIX } from '../../../../test-traces/recorders/servers/slapd.mjs';
import { paged, request } from './messages.js';
import { connect } from './wire-client.js';

const GUESTS = `ou=guests,${SUFFIX}`;
const GROUPS = `ou=groups,${SUFFIX}`;
const TITLES = ['Cook', 'Pilot', 'Night Nurse', 'Übersetzer'];
const SELECTIONS = [
  [],
  [],
  ['*'],
  ['CN', 'mail'],
  ['1.1'],
  ['surname', 'uidnumber', 'title'],
  ['*', 'memberOf'],
  ['hasSubordinates', 'entryDN'],
];

class Dice {
  readonly #random;
  constructor(seed: number) {
    this.#random = seededRandom(seed);
  }
  int = (below: number) => Math.floor(this.#random() * below);
  chance = (share: number) => this.#random() < share;
  pick = <T>(items: readonly T[]) => items[this.int(items.length)] as T;
  word = () =>
    Array.from({ length: 3 + this.int(3) }, () => this.pick([...'bdfgklmnprstvz']) + this.pick([...'aeiou'])).join('');
}

function person(dice: Dice, uid: string) {
  const password = `${uid}-secret`;
  const salted = Buffer.concat([createHash('sha1').update(`${password}salt`).digest(), Buffer.from('salt')]);
  return {
    objectClass: [dice.pick(['inetOrgPerson', 'inetorgperson']), 'posixAccount'],
    uid,
    cn: `${dice.word()} ${uid}`,
    sn: dice.word(),
    uidNumber: String(900 + dice.int(300)),
    gidNumber: '100',
    homeDirectory: `/home/${uid}`,
    userPassword: dice.chance(0.3) ? `{SSHA}${salted.toString('base64')}` : password,
    ...(dice.chance(0.7) ? { title: dice.pick(TITLES) } : {}),
    ...(dice.chance(0.7) ? { mail: [`${uid}@example.org`] } : {}),
    ...(dice.chance(0.5) ? { telephoneNumber: `+1 555 010${dice.int(4)}` } : {}),
  };
}

const founders = new Dice(0);
const FOUNDERS = Array.from({ length: 6 }, () => founders.word()).map((uid, at) => ({
  dn: `uid=${uid},${at % 2 ? STAFF : GUESTS}`,
  ...person(founders, uid),
}));

export const STARTING_ENTRIES = [
  { dn: GUESTS, objectClass: 'organizationalUnit', ou: 'guests' },
  { dn: GROUPS, objectClass: 'organizationalUnit', ou: 'groups' },
  ...FOUNDERS,
];

/** Seeded requests of every kind, right and wrong, about a few names that keep changing. */
class Workload extends Dice {
  readonly people = FOUNDERS.slice(0, 2).map(({ dn }) => dn);
  readonly groups = [`cn=${this.word()},${GROUPS}`];
  readonly units = [STAFF, STAFF, GUESTS, `ou=${this.word()},${STAFF}`];

  /** Mostly one of the latest, so that names are met again while they matter. */
  recent = (names: string[]) => this.pick(this.chance(0.85) ? names.slice(-6) : names);
  someone = () => (this.chance(0.1) ? this.pick(FOUNDERS).dn : this.recent(this.people));
  respelled = (dn: string) => (this.chance(0.15) ? dn.toUpperCase().replaceAll(',', ', ') : dn);
  uidOf = (dn: string) => dn.slice(4, dn.indexOf(','));
  remember = (names: string[], dn: string) => names[names.push(dn) - 1] as string;

  bind(): Record<string, Plain> {
    if (this.chance(0.1)) return { op: 'bind', dn: '' };
    const user = this.someone();
    const [dn, password] = this.chance(0.55) ? [ADMIN.dn, ADMIN.password] : [user, `${this.uidOf(user)}-secret`];
    return { op: 'bind', dn, password: this.chance(0.1) ? this.word() : password };
  }

  filter(depth = 0): string {
    const uid = this.uidOf(this.someone());
    const simple = [
      `(uid=${uid.toUpperCase()})`,
      `(cn=* ${uid.slice(0, 2)}*)`,
      `(mail=${uid[0]}*a*.ORG)`,
      `(uidNumber>=${900 + this.int(300)})`,
      `(uidNumber<=${900 + this.int(300)})`,
      `(title=${this.pick(TITLES).toLowerCase()})`,
      `(telephoneNumber=+1555-010${this.int(4)})`,
      `(objectClass=${this.pick(['person', 'posixaccount', 'groupOfNames', 'organizationalUnit', '*'])})`,
      `(member=${this.respelled(this.someone())})`,
      `(memberOf=${this.recent(this.groups)})`,
      `(uid:caseExactMatch:=${this.pick([uid, uid.toUpperCase()])})`,
      '(ou:dn:=guests)',
      '(sn>=m)',
      '(mail=*)',
    ];
    if (depth > 1 || this.chance(0.6)) return this.pick(simple);
    const [a, b] = [this.filter(depth + 1), this.filter(depth + 1)];
    return this.pick([`(&${a}${b})`, `(|${a}${b})`, `(&${a}(!${b}))`]);
  }

  change(): Plain {
    const mail = `${this.pick(['a', 'B', 'b'])}@example.org`;
    return this.pick<Plain>([
      { replace: { title: [this.pick(TITLES)] } },
      { replace: { TelephoneNumber: [`+1 555 010${this.int(4)}`] } },
      { replace: { title: [] } },
      { add: { mail: [mail] } },
      { delete: { mail: [mail] } },
      { delete: { [this.pick(['title', 'title', 'sn', 'uid'])]: [] } },
      { increment: { uidNumber: ['7'] } },
      { add: { displayName: [this.word()] } },
    ]);
  }

  addPerson(): Record<string, Plain> {
    const dn = this.chance(0.2)
      ? this.someone()
      : this.remember(this.people, `uid=${this.word()},${this.pick(this.units)}`);
    const { sn, uid, ...rest } = person(this, this.uidOf(dn));
    const variants = [
      { uid },
      { sn },
      { sn, uid, uidNumber: 'none' },
      { sn, uid, shoeSize: '9' },
      { sn, uid, dc: 'x' },
    ];
    return {
      op: 'add',
      dn,
      attributes: { ...rest, ...(this.chance(0.2) ? this.pick<object>(variants) : { sn, uid }) },
    };
  }

  rename(): Record<string, Plain> {
    const [dn, newRdn] = [this.someone(), `uid=${this.chance(0.2) ? this.uidOf(this.someone()) : this.word()}`];
    const newSuperior = this.chance(0.4) ? this.pick(this.units) : undefined;
    this.people.push(`${newRdn},${newSuperior ?? dn.slice(dn.indexOf(',') + 1)}`);
    return { op: 'modifyDN', dn, newRdn, deleteOldRdn: this.chance(0.7), ...(newSuperior ? { newSuperior } : {}) };
  }

  search(more: Record<string, Plain> = {}): Record<string, Plain> {
    const dn = this.pick([SUFFIX, SUFFIX, GROUPS, ...this.units]);
    const [scope, attributes] = [this.pick(['sub', 'sub', 'one']), this.pick(SELECTIONS)];
    return { op: 'search', dn, scope, filter: this.filter(), attributes, typesOnly: this.chance(0.05), ...more };
  }

  next(): Record<string, Plain> {
    const dn = this.respelled(this.someone());
    const group = this.recent(this.groups);
    const unit = this.units.at(-1) as string;
    const choices: [number, () => Record<string, Plain>][] = [
      [10, () => this.addPerson()],
      [8, () => this.search()],
      [2, () => this.search({ controls: paged(2 + this.int(5)) })],
      [1, () => this.search({ dn: STAFF, scope: 'sub', filter: '(title=*)', sizeLimit: 1 + this.int(5) })],
      [8, () => ({ op: 'search', dn: this.pick([dn, dn, group]), scope: 'base', attributes: this.pick(SELECTIONS) })],
      [8, () => ({ op: 'modify', dn, changes: this.chance(0.2) ? [this.change(), this.change()] : [this.change()] })],
      [3, () => ({ op: 'compare', dn, assertion: { title: this.pick(TITLES).toUpperCase() } })],
      [3, () => this.rename()],
      [
        5,
        () => ({
          op: 'delete',
          dn: this.chance(0.15) ? this.pick([unit, STAFF]) : this.recent(this.people.slice(2).concat(group)),
        }),
      ],
      [1, () => ({ op: 'add', dn: unit, attributes: { objectClass: 'organizationalUnit' } })],
      [
        1,
        () => ({
          op: 'add',
          dn: this.remember(this.groups, `cn=${this.word()},${GROUPS}`),
          attributes: { objectClass: 'groupOfNames', member: [ADMIN.dn, this.pick(FOUNDERS).dn] },
        }),
      ],
      [
        4,
        () => ({
          op: 'modify',
          dn: group,
          changes: [{ [this.pick(['add', 'delete'])]: { member: [this.respelled(this.pick(FOUNDERS).dn)] } }],
        }),
      ],
      [1, () => ({ op: 'extended', name: '1.3.6.1.4.1.4203.1.11.3' })],
    ];
    return this.pick(choices.flatMap(([weight, make]) => Array<typeof make>(weight).fill(make)))();
  }
}

/** Plays about `count` requests against a real server, and returns the conversation. */
export async function converse(port: number, seed: number, count: number) {
  const workload = new Workload(seed);
  const trace: Interaction[] = [];
  while (trace.length < count) {
    const client = await connect(port);
    const connection = String(trace.length);
    const send = async (fields: Record<string, Plain>) => {
      const sent = request({ ...fields, id: trace.length + 1 });
      const response = await client.send(sent);
      trace.push({ request: sent, response, connection, time: Date.now() });
      return response;
    };
    const bind = workload.bind();
    await send(bind);
    for (let left = bind.dn === ADMIN.dn ? 25 : 8; left > 0; left--) {
      const fields = workload.next();
      for (let response = await send(fields); ; ) {
        const cookie = textAt(childrenOf(fieldAt(response, ['controls', '#'])), 'cookie');
        if (!cookie) break;
        response = await send({ ...fields, controls: paged(4, cookie) });
      }
    }
    client.close();
  }
  return trace;
}

/** slapd.conf lines for directories of different styles. */
export const STYLES = {
  open: [],
  guarded: [
    'access to attrs=userPassword by self write by anonymous auth by * none',
    'access to attrs=telephoneNumber by self write by users read by * none',
    `access to dn.subtree="${GROUPS}" by users read by * none`,
    'access to * by * read',
  ],
  overlays: [
    'moduleload memberof',
    'moduleload refint',
    'sizelimit 12',
    'overlay memberof',
    'overlay refint',
    'refint_attributes member',
    'overlay unique',
    'unique_uri ldap:///?mail?sub',
  ],
};
