import { startNode } from '../servers/launch.mjs';
import { send, withQuery } from '../support/http.mjs';
import { mix, WorkingSet } from '../support/workload.mjs';

export const start = ({ port }) => startNode('pouchdb.mjs', port);

export async function* converse({ port, random, novel }) {
  const newDocument = () => ({ id: random.word(), revisions: [] });
  const documents = new WorkingSet(random, newDocument);
  const call = (method, path, json) =>
    send(port, method, `/recipes/${path}`, { json, headers: { Accept: 'application/json' } });
  const recipe = () => ({
    title: random.word(3),
    serves: random.int(1, 8),
    ingredients: random.times(1, 3, () => ({ item: random.word(2), grams: random.int(5, 500) })),
    ...random.maybe(novel ? 0.3 : 0, { oven: { celsius: random.int(150, 240), fan: random.chance(0.5) } }),
  });
  /** Mostly the newest revision, sometimes the one before it. */
  const revisionOf = ({ revisions }) => revisions.at(revisions.length > 1 && random.chance(0.25) ? -2 : -1);
  const write = async (document, _rev) => {
    const { ok, json } = await call('PUT', document.id, { _rev, ...recipe() });
    if (ok) document.revisions.push(json.rev);
  };
  const update = (document) => write(document, revisionOf(document));
  const remove = async (document) => {
    const rev = revisionOf(document);
    if ((await call('DELETE', withQuery(document.id, rev ? { rev } : {}))).ok) document.revisions = [];
  };

  yield* mix(random, {
    create: [4, () => write(random.chance(0.2) ? documents.pick() : documents.add(newDocument()))],
    read: [8, () => call('GET', documents.pick().id)],
    update: [6, () => update(documents.pick())],
    delete: [2, () => remove(documents.pick())],
    list: [1, () => call('GET', withQuery('_all_docs', { limit: random.int(1, 4), skip: random.int(0, 5) }))],
  });
}
