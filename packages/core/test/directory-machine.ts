import { seededRandom } from '../src/random.js';
import { flat } from './text-traces.js';

/**
 * A seeded conversation with a small directory, in the paper's notation. `preloaded` is the share of the names that
 * exist from the start.
 */
export function directoryTrace({ seed = 1, names = 40, length = 600, preloaded = 0, prefix = 'Ann' } = {}) {
  const random = seededRandom(seed);
  const pick = (count) => Math.floor(random() * count);
  const phones = new Map();
  for (let at = 0; at < names; at++) if (random() < preloaded) phones.set(`${prefix}-${at}`, '555-0000');

  function converse(id) {
    const cn = `${prefix}-${pick(names)}`;
    const op = ['A', 'A', 'S', 'S', 'D', 'B'][pick(6)];
    const missing = `result:Not found,text:No entry ${cn}`;
    if (op === 'B') return [`op:B,user:admin`, 'op:BindRsp,result:Ok'];
    if (op === 'D') return [`op:D,cn:${cn}`, `op:DeleteRsp,${phones.delete(cn) ? 'result:Ok' : missing}`];
    if (op === 'S') {
      return [`op:S,cn:${cn}`, `op:SearchRsp,${phones.has(cn) ? `result:Ok,cn:${cn},tel:${phones.get(cn)}` : missing}`];
    }
    const tel = `555-${1000 + id}`;
    const exists = phones.has(cn);
    if (!exists) phones.set(cn, tel);
    return [`op:A,cn:${cn},tel:${tel}`, `op:AddRsp,result:${exists ? 'Already exists' : 'Ok'}`];
  }

  return Array.from({ length }, (_, id) => {
    const [request, response] = converse(id).map((fields) => flat(`{id:${id},${fields}}`));
    return { request, response, connection: '1' };
  });
}
