import { type Blueprint, dice } from './blueprint.js';

const money = (cents: number) => (cents / 100).toFixed(2);

/** The service that a blueprint describes. It answers a call with `{ data }` or `{ refusal, text }`. */
export function serviceOf(plan: Blueprint, seed: number) {
  const { names: n } = plan;
  const { below } = dice(seed);
  const records = new Map();
  let issued = 0;
  const issue = {
    counted: () => String(70_001 + issued++),
    small: () => String(++issued),
    prefixed: () => `${n.prefix.slice(0, 3).toUpperCase()}-${String(++issued).padStart(5, '0')}`,
    random: () => Array.from({ length: 20 }, () => below(16).toString(16)).join(''),
  }[plan.keys];
  const refuse = (refusal: string, text: string) => ({ refusal, text });
  const view = (key, record) => ({
    [n.key]: key,
    ...record.fields,
    ...(plan.sum && { [n.total]: money(record.cents) }),
    ...(plan.set && { [n.members]: [...record.members] }),
    ...(plan.status && { [n.status]: record.status }),
    ...(plan.counter && { [n.visits]: record.visits }),
  });

  function create({ key: chosen, fields, amount }) {
    if (plan.required && fields[n.label] === undefined) return refuse('invalid', `${n.label} is required`);
    if (records.has(chosen)) return refuse('conflict', `${chosen} is a duplicate`);
    const handle = fields[n.handle];
    if (plan.unique && [...records.values()].some((other) => other.handle === handle)) {
      return refuse('conflict', `Invalid ${n.handle}: ${handle} is in use`);
    }
    const key = issue?.() ?? chosen;
    const cents = Math.round(Number(amount) * 100);
    const record = { fields: { [n.tier]: n.usual, ...fields }, handle, cents, members: [], status: n.fresh, visits: 0 };
    records.set(key, record);
    return { data: view(key, record) };
  }

  const actions = {
    read: (record, { key }) => ({ data: view(key, record) }),
    remove: (_, { key }) => ({ data: { [n.done]: records.delete(key) } }),
    update(record, { key, fields }) {
      const kept =
        plan.update === 'merge'
          ? record.fields
          : { [n.tier]: n.usual, ...(plan.unique && { [n.handle]: record.handle }) };
      record.fields = { ...kept, ...fields };
      return { data: view(key, record) };
    },
    credit: (record, call) => move(record, Math.round(Number(call.amount) * 100)),
    debit(record, call) {
      const cents = Math.round(Number(call.amount) * 100);
      return cents > record.cents
        ? refuse('conflict', `Declined: only ${money(record.cents)} left`)
        : move(record, -cents);
    },
    include(record, { member }) {
      if (record.members.includes(member)) return refuse('conflict', `Already has ${member}`);
      return { data: { [n.done]: record.members.push(member) > 0 } };
    },
    exclude(record, { member }) {
      if (!record.members.includes(member)) return refuse('conflict', `No such member ${member}`);
      record.members = record.members.filter((other) => other !== member);
      return { data: { [n.done]: true } };
    },
    finish(record, { key }) {
      if (record.status !== n.fresh) return refuse('conflict', `Refused: ${key} is ${record.status}`);
      record.status = n.finished;
      return { data: view(key, record) };
    },
    visit: (record) => ({ data: { [n.visits]: ++record.visits } }),
    rename(record, { key, newKey }) {
      if (records.has(newKey)) return refuse('conflict', `${newKey} is a duplicate`);
      records.delete(key);
      records.set(newKey, record);
      return { data: view(newKey, record) };
    },
  };

  function move(record, cents: number) {
    record.cents += cents;
    return { data: plan.sum === 'echoed' ? { [n.newTotal]: money(record.cents) } : { [n.done]: true } };
  }

  return (call) => {
    if (call.action === 'create') return create(call);
    if (call.action === 'list') {
      const items = [...records]
        .filter(([, it]) => it.fields[n.group] === call.group)
        .map(([key, it]) => view(key, it));
      return { data: { [n.count]: items.length, [n.items]: items } };
    }
    const record = records.get(call.key);
    return record ? actions[call.action](record, call) : refuse('absent', `Unknown ${n.noun} ${call.key}`);
  };
}
