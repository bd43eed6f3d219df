import { startNode } from '../servers/launch.mjs';
import { send, withQuery } from '../support/http.mjs';
import { mix, WorkingSet } from '../support/workload.mjs';

export const start = ({ port }) => startNode('feathers.mjs', port);

export async function* converse({ port, random, novel }) {
  const newUser = () => ({ email: `${random.word()}@example.net`, password: random.word(5) });
  const unknownId = () => `${random.digits(8)}-0000-4000-8000-${random.digits(12)}`;
  const users = new WorkingSet(random, newUser, 4);
  const userIds = new WorkingSet(random, unknownId, 4);
  const contacts = new WorkingSet(random, unknownId);
  const companies = new WorkingSet(random, () => random.word(3), 3);
  let token;
  const call = (method, path, json) =>
    send(port, method, path, { json, headers: random.maybe(0.96, { Authorization: `Bearer ${token}` }) });
  const one = () => `/contacts/${contacts.pick()}`;
  const signUp = async (user) => {
    const { ok, json } = await send(port, 'POST', '/users', { json: { ...user, displayName: random.fullName() } });
    if (ok) userIds.add(json.id);
  };
  const logIn = async (user) => {
    const { ok, json } = await send(port, 'POST', '/authentication', { json: { strategy: 'local', ...user } });
    if (ok) token = json.accessToken;
  };
  const contact = () => ({
    ...random.maybe(0.9, { name: random.fullName() }),
    company: random.chance(0.15) ? companies.add(random.word(3)) : companies.pick(),
    score: random.int(1, 999),
    ...random.maybe(0.4, { stage: random.pick(['customer', 'partner']) }),
    ...random.maybe(0.5, { address: { city: random.pick(['Oslo', 'Lyon', 'Graz']), zip: random.digits(4) } }),
    ...random.maybe(novel ? 0.3 : 0, { social: { handle: random.word(), verified: true }, birthday: null }),
  });
  const create = async () => {
    const { ok, json } = await call('POST', '/contacts', contact());
    if (ok) contacts.add(json.id);
  };
  const changes = () =>
    random.pick([{ stage: 'customer' }, { score: random.int(1, 999) }, { address: { city: 'Turku' } }]);
  const query = () => ({
    company: companies.pick(),
    ...random.maybe(0.2, { stage: 'lead' }),
    ...random.maybe(0.5, { '$sort[score]': random.pick([1, -1]) }),
    ...random.maybe(0.5, { $limit: random.int(1, 4), $skip: random.int(0, 3) }),
  });

  const first = users.add(newUser());
  await signUp(first);
  yield 'signUp';
  await logIn(first);
  yield 'logIn';
  yield* mix(random, {
    signUp: [2, () => signUp(random.chance(0.3) ? users.pick() : users.add(newUser()))],
    logIn: [2, () => logIn({ ...users.pick(), ...random.maybe(0.35, { password: random.word(5) }) })],
    readUser: [1, () => call('GET', `/users/${userIds.pick()}`)],
    create: [7, create],
    read: [7, () => call('GET', one())],
    patch: [4, () => call('PATCH', one(), changes())],
    replace: [2, () => call('PUT', one(), contact())],
    list: [5, () => call('GET', withQuery('/contacts', query()))],
    delete: [2, () => call('DELETE', one())],
  });
}
