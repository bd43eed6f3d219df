import { startNode } from '../servers/launch.mjs';
import { send, withQuery } from '../support/http.mjs';
import { mix, WorkingSet } from '../support/workload.mjs';

const API_KEY = 'demo-key-4f9a1c';

export const start = ({ port }) => startNode('projects.mjs', port, { apiKey: API_KEY });

export async function* converse({ port, random, novel }) {
  const newSlug = () => `${random.word(2)}-${random.word(2)}`;
  const slugs = new WorkingSet(random, newSlug, 5);
  const owners = new WorkingSet(random, () => random.word(3), 3);
  const tags = random.times(2, 2, () => random.word(2));
  const get = (path) => send(port, 'GET', `/api/projects${path}`);
  const write = (method, path, body) =>
    send(port, method, `/api/projects${path}`, { ...body, headers: random.maybe(0.96, { 'X-Api-Key': API_KEY }) });
  const one = (rest = '') => `/${slugs.pick()}${rest}`;
  const create = async () => {
    const json = {
      slug: random.chance(0.15) ? slugs.pick() : newSlug(),
      ...random.maybe(0.9, { title: random.phrase() }),
      owner: random.chance(0.25) ? owners.add(random.word(3)) : owners.pick(),
      ...random.maybe(0.3, { visibility: 'unlisted' }),
      ...random.maybe(novel ? 0.2 : 0, { summary: random.phrase() }),
    };
    if ((await write('POST', '', { json })).ok) slugs.add(json.slug);
  };
  const rename = async () => {
    const slug = random.chance(0.25) ? slugs.pick() : newSlug();
    if ((await write('PATCH', one(), { json: { slug } })).ok) slugs.add(slug);
  };
  const changes = () => random.pick([{ title: random.phrase() }, { visibility: random.pick(['public', 'unlisted']) }]);
  const query = () => ({
    owner: owners.pick(),
    ...random.maybe(0.5, { limit: random.int(1, 3), offset: random.int(0, 2) }),
  });

  yield* mix(random, {
    create: [4, create],
    read: [8, () => get(one())],
    list: [3, () => get(withQuery('', query()))],
    patch: [2, () => write('PATCH', one(), { json: changes() })],
    rename: [1, rename],
    delete: [2, () => write('DELETE', one())],
    launch: [4, () => write('POST', one('/launch'))],
    star: [3, () => write('POST', one('/star'))],
    pledge: [5, () => write('POST', one('/pledges'), { form: { amount: random.money(90) } })],
    tag: [6, () => write('POST', one('/tags'), { form: { name: random.pick(tags) } })],
    untag: [4, () => write('DELETE', one(`/tags/${random.pick(tags)}`))],
    addReward: [2, () => write('POST', one('/rewards'), { json: { label: random.word() } })],
    listRewards: [2, () => get(one('/rewards'))],
  });
}
