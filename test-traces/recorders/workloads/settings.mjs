import { send, withQuery } from '../support/http.mjs';
import { freePort, startProcess } from '../support/processes.mjs';
import { mix, WorkingSet } from '../support/workload.mjs';

export function start({ port }) {
  return startProcess(port, async (chosenPort) => {
    const clients = `http://127.0.0.1:${chosenPort}`;
    const peers = `http://127.0.0.1:${await freePort()}`;
    return [
      'etcd',
      '--enable-v2',
      // The gateway would call the client port, and end up in the capture.
      '--enable-grpc-gateway=false',
      `--listen-client-urls=${clients}`,
      `--advertise-client-urls=${clients}`,
      `--listen-peer-urls=${peers}`,
      `--initial-advertise-peer-urls=${peers}`,
      `--initial-cluster=default=${peers}`,
    ];
  });
}

export async function* converse({ port, random }) {
  const folders = new WorkingSet(random, () => random.word(3), 3);
  const newSetting = () => ({ key: `${folders.pick()}/${random.word(3)}`, value: 'unset' });
  const settings = new WorkingSet(random, newSetting);
  const call = (method, key, query = {}, form = undefined) =>
    send(port, method, withQuery(`/v2/keys/${key}`, query), { form });
  const set = async (setting, conditions) => {
    const value = random.pick([random.word(), random.digits(4), random.phrase()]);
    if ((await call('PUT', setting.key, conditions, { value })).ok) setting.value = value;
  };
  const oldOrNew = () => {
    if (random.chance(0.5)) return settings.pick();
    if (random.chance(0.25)) folders.add(random.word(3));
    return settings.add(newSetting());
  };
  const swap = (setting) => set(setting, { prevValue: random.chance(0.3) ? random.word() : setting.value });

  yield* mix(random, {
    set: [6, () => set(oldOrNew())],
    create: [2, () => set(oldOrNew(), { prevExist: false })],
    swap: [3, () => swap(settings.pick())],
    read: [6, () => call('GET', settings.pick().key)],
    list: [2, () => call('GET', folders.pick(), { sorted: true })],
    delete: [2, () => call('DELETE', settings.pick().key)],
  });
}
