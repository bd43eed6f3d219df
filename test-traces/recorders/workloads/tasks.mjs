import { startNode } from '../servers/launch.mjs';
import { send, withQuery } from '../support/http.mjs';
import { mix, nextExisting, WorkingSet } from '../support/workload.mjs';

/** json-server walks every record on every request, so a long run keeps their number down. */
export const MOST_RECORDS = 200;

const newTask = (random, assignee) => ({
  title: random.phrase(),
  assignee,
  done: false,
  hours: random.int(1, 16),
  labels: random.some(['home', 'work', 'urgent', 'waiting'], 0, 2),
});

export const preload = (random, index) => ({ ...newTask(random, random.word(3)), id: index + 1 });

export const start = ({ port, existing }) => startNode('json-server.mjs', port, { tasks: existing });

export async function* converse({ port, random, existing }) {
  const tasks = new WorkingSet(random, () => random.int(900_000, 999_999));
  const people = new WorkingSet(random, () => random.word(3), 4);
  const call = (method, path, json) => send(port, method, path, { json, headers: { Accept: 'application/json' } });
  const one = () => `/tasks/${tasks.pick()}`;
  const created = [];
  async function* create() {
    const old = nextExisting(random, existing);
    if (old) {
      tasks.add(old.id);
      people.add(old.assignee);
    }
    const assignee = random.chance(0.3) ? people.add(random.word(3)) : people.pick();
    const { json } = await call('POST', '/tasks', newTask(random, assignee));
    created.push(tasks.add(json?.id));
    yield 'create';
    if (created.length <= MOST_RECORDS) return;
    await call('DELETE', `/tasks/${created.shift()}`);
    yield 'delete';
  }
  const changes = () =>
    random.pick([{ done: true }, { hours: random.int(1, 16) }, { title: random.phrase(), done: false }]);
  const filter = () => ({ assignee: people.pick(), ...random.maybe(0.3, { done: random.chance(0.5) }) });

  yield* mix(random, {
    create: [4, create],
    read: [6, () => call('GET', one())],
    patch: [3, () => call('PATCH', one(), changes())],
    replace: [2, () => call('PUT', one(), newTask(random, people.pick()))],
    list: [3, () => call('GET', withQuery('/tasks', filter()))],
    delete: [2, () => call('DELETE', one())],
  });
}
