import { expect, test } from 'vitest';
import { gradeModel, learn, parseModel, printModel, seededRandom } from '../src/index.js';
import { exchange, routed, routedCodec } from './text-traces.js';

/** A service with its clients: given these helpers, it returns the steps that a conversation picks from. */
function converse(service, seed: number, length: number) {
  const random = seededRandom(seed);
  const number = (low, high) => low + Math.floor(random() * (high - low + 1));
  const pick = (options) => options[number(0, options.length - 1)];
  const word = () => Array.from({ length: 4 }, () => pick('bdklmnprt') + pick('aeiou')).join('');
  const trace = [];
  const say = (line, body, status, reply?, headers?) =>
    trace.push({ ...exchange(line, body, status, reply), request: routed(line, body, headers) });
  const steps = service({ number, pick, word, say, recent: (keys) => pick([...[...keys].slice(-9), word()]) });
  while (trace.length < length) pick(steps)();
  return trace;
}

function remoteCalls({ say, word, number, recent }) {
  const parts = new Map();
  const call = (method, params, result) => {
    const answer = result === undefined ? { error: { code: -32004, message: 'no such part' } } : { result };
    say('POST /rpc', { jsonrpc: '2.0', method, params }, 200, { jsonrpc: '2.0', ...answer });
  };
  const withPart = (step) => () => {
    const code = recent(parts.keys());
    step(code, parts.get(code));
  };
  return [
    () => {
      const part = { code: word(), label: word() };
      parts.set(part.code, { ...part, stock: 0 });
      call('part.create', part, true);
    },
    withPart((code, part) => call('part.get', { code }, part && { ...part })),
    withPart((code, part) => {
      const count = number(1, 40);
      if (part) part.stock += count;
      call('stock.receive', { code, count }, part?.stock);
    }),
  ];
}

function nestedIdAndCheckIn({ say, word, number, recent }) {
  const bookings = new Map();
  const shown = (id) => ({ booking: { unique: { id }, ...bookings.get(id) } });
  const about = (action, answer) => () => {
    const id = recent(bookings.keys());
    const reply = bookings.has(id) ? answer(id) : { errors: { error: `Unknown booking ${id}` } };
    say('POST /', { action, unique: { id } }, 200, reply);
  };
  return [
    () => {
      const [id, guest, nights] = [`B${number(1e7, 9e7)}`, word(), number(1, 9)];
      bookings.set(id, { guest, nights, stage: 'reserved' });
      say('POST /', { action: 'Book', guest, nights }, 200, { unique: { id } });
    },
    about('Read', shown),
    about('CheckIn', (id) => {
      bookings.get(id).stage = 'arrived';
      return shown(id);
    }),
  ];
}

function tokenOwner({ say, word, recent }) {
  const [users, tokens] = [new Map(), new Map()];
  return [
    () => {
      const user = { username: word(), city: word() };
      users.set(user.username, user);
      say('POST /users', user, 201, user);
    },
    () => {
      const [username, token] = [recent(users.keys()), word() + word() + word()];
      if (!users.has(username)) return say('POST /login', { username }, 401, { detail: 'Unknown user' });
      tokens.set(token, users.get(username));
      say('POST /login', { username }, 200, { token });
    },
    () => {
      const token = recent(tokens.keys());
      say('GET /me', undefined, tokens.has(token) ? 200 : 401, tokens.get(token) ?? { detail: 'Log in' }, { token });
    },
  ];
}

function renamedDefaultSetAndCount({ say, word, pick, number, recent }) {
  const [staff, teams] = [new Map(), [word(), word(), word()]];
  const about = (step) => () => {
    const id = recent(staff.keys());
    if (staff.has(id)) step(id, staff.get(id));
    else say(`GET /staff/${id}`, undefined, 404, { message: 'Not found' });
  };
  return [
    () => {
      const [id, team, allowance] = [`E${number(1e7, 9e7)}`, pick(teams), pick([undefined, undefined, number(26, 90)])];
      staff.set(id, { id, team, days: allowance ?? 25, skill: [] });
      say('POST /staff', { team, ...(allowance && { allowance }) }, 201, { id });
    },
    about((id, member) => say(`GET /staff/${id}`, undefined, 200, structuredClone(member))),
    about((id, member) => {
      const skill = word();
      member.skill.push(skill);
      say(`POST /staff/${id}/certify`, { skill }, 204);
    }),
    () => {
      const team = pick(teams);
      say(`GET /headcount?team=${team}`, undefined, 200, {
        people: [...staff.values()].filter((it) => it.team === team).length,
      });
    },
  ];
}

function bucketsAtTheRoot({ say, word, pick, recent }) {
  const [buckets, names] = [new Map(), Array.from({ length: 5 }, word)];
  const about = (method, answer) => () => {
    const [bucket, name] = [recent(buckets.keys()), pick(names)];
    const body = method === 'PUT' ? { text: word() } : undefined;
    const reply = buckets.has(bucket) ? answer(buckets.get(bucket), name, body) : [404, { code: 'NoSuchBucket' }];
    say(`${method} /${bucket}/${name}`, body, ...reply);
  };
  const put = about('PUT', (objects, name, body) => objects.set(name, body) && [200]);
  const get = about('GET', (objects, name) =>
    objects.has(name) ? [200, objects.get(name)] : [404, { code: 'NoSuchKey' }],
  );
  const remove = about('DELETE', (objects, name) => {
    objects.delete(name);
    return [204];
  });
  const create = () => {
    const bucket = word();
    say(`GET /${bucket}`, undefined, 404, { code: 'NoSuchBucket' });
    buckets.set(bucket, new Map());
    say(`PUT /${bucket}`, undefined, 200);
    say(`GET /${bucket}`, undefined, 200, { name: bucket });
  };
  return [create, put, put, put, get, get, get, remove, remove];
}

function sharedKeyAndSideList({ say, word, pick, recent }) {
  const groups = new Map();
  const guarded = (step) => () => {
    const token = pick([...Array(9).fill('k3y9f8e7d6c5b4a3'), word()]);
    const [line, body, answer] = step(recent(groups.keys()));
    const [status, reply] = token.length > 8 ? answer() : [403, { message: 'Forbidden' }];
    say(line, body, status, reply, { token });
  };
  const about = (name, answer) => () => (groups.has(name) ? answer(groups.get(name)) : [404, { message: 'Not found' }]);
  return [
    guarded(() => {
      const group = { name: word(), note: word(), size: 'small' };
      return ['POST /groups', group, () => groups.set(group.name, { group, users: [] }) && [201, { group }]];
    }),
    guarded((name) => [`GET /groups/${name}`, undefined, about(name, (held) => [200, structuredClone(held)])]),
    guarded((name) => {
      const user = word();
      return [`POST /groups/${name}/join`, { user }, about(name, ({ users }) => users.push({ user }) && [204])];
    }),
  ];
}

test.each([
  ['errors inside accepted replies, verbs after a dot, and a constant in every message', remoteCalls],
  ['an id one level down, and a check-in that is no check', nestedIdAndCheckIn],
  ['a request about whoever the token was issued to', tokenOwner],
  ['a default under another name, a growing set, and a count without a list', renamedDefaultSetAndCount],
  ['keys at the root with children, which may be removed twice', bucketsAtTheRoot],
  ["one key for all callers, and a list beside the record's own fields", sharedKeyAndSideList],
])('learns %s', (_style, service) => {
  const model = parseModel(JSON.parse(printModel(learn(converse(service, 1, 400), routedCodec))));
  const { requestTypes } = gradeModel(model, converse(service, 2, 200), routedCodec);
  expect(requestTypes.flatMap(({ misses }) => misses.slice(0, 1))).toEqual([]);
});
