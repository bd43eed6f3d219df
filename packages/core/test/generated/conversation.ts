import { fromPlain } from '../../src/message/plain.js';
import type { Codec } from '../../src/plugin/codec.js';
import { bareCodec, routed, routedCodec } from '../text-traces.js';
import { type Blueprint, dice } from './blueprint.js';
import { serviceOf } from './service.js';

const STATUS = { absent: 404, conflict: 409, invalid: 400 };

export function codecOf({ style, refusals }: Blueprint): Codec {
  if (style === 'routes') return routedCodec;
  return {
    ...bareCodec,
    statelessConnections: true,
    roleOf: ([top]) => (top === 'operation' ? 'keyword' : undefined),
    verdictOf: ([{ value }]) => (refusals === 'verdict' && value === 'fault' ? 'refused' : 'accepted'),
  };
}

export function requestOf(plan: Blueprint, call) {
  const { names: n } = plan;
  const keyName = plan.keyRenamed ? n[`key of ${call.action}`] : n.key;
  const values = {
    ...call.fields,
    ...(call.amount && { [n.amount]: call.amount }),
    ...(call.member && { [n.member]: call.member }),
    ...(call.newKey && { [n.newKey]: call.newKey }),
  };
  if (plan.style === 'calls') {
    const key =
      call.key === undefined
        ? {}
        : plan.keyIn === 'top'
          ? { [keyName]: call.key }
          : { [n.holder]: { [keyName]: call.key } };
    const filter = call.group && { [n.filter]: call.group };
    const ticket = plan.correlated && { [n.ticket]: call.ticket };
    return fromPlain({ operation: n[call.action], body: { ...ticket, ...key, ...filter, ...values } });
  }
  const [all, one] = [`/${n.noun}`, `/${n.noun}/${call.key}`];
  const lines = {
    create: [`POST ${all}`, { ...(call.key && { [keyName]: call.key }), ...values }],
    list: [`GET ${all}?${n.filter}=${call.group}`],
    read: [`GET ${one}`],
    remove: [`DELETE ${one}`],
    update: [`${plan.update === 'merge' ? 'PATCH' : 'PUT'} ${one}`, values],
    exclude: [`DELETE ${one}/${n.include}/${call.member}`],
  };
  const [line, body] = lines[call.action] ?? [`POST ${one}/${n[call.action]}`, values];
  return routed(line, body);
}

export function responseOf(plan: Blueprint, call, { data, refusal, text }) {
  const { names: n } = plan;
  const shown = plan.wrapped && data ? { [n.wrapper]: data } : data;
  if (plan.style === 'routes')
    return fromPlain({ status: String(STATUS[refusal] ?? 200), body: shown ?? { [n.text]: text } });
  const ticket = plan.correlated && { [n.ticket]: call.ticket };
  const operation = refusal && plan.refusals === 'verdict' ? 'fault' : n[call.action];
  const result = plan.refusals === 'inside' && { result: refusal ? 'FAILED' : 'OK' };
  return fromPlain({ operation, body: { ...ticket, ...result, ...(shown ?? { [n.text]: text }) } });
}

/** A seeded client's calls to a new instance of the service, each with its answer. Other seeds name other records. */
export function converse(plan: Blueprint, seed: number, length: number) {
  const { names: n } = plan;
  const { pick, word, below, chance } = dice(seed);
  const serve = serviceOf(plan, seed);
  const isChosen = plan.keys === 'chosen';
  const [groups, members, handles] = [4, 4, 60].map((size) => Array.from({ length: size }, () => word()));
  const keys: string[] = [];
  const stranger = () => (isChosen ? word(4) : plan.keys === 'random' ? word(10) : String(900_000 + below(99_999)));
  const amount = () => ((1 + below(20_000)) / 100).toFixed(2);
  const fields = (isPartial: boolean) => ({
    ...((isPartial ? chance(0.5) : chance(plan.required ? 0.85 : 1)) && { [n.label]: `${word()} ${word(2)}` }),
    ...((!isPartial || chance(0.3)) && { [n.group]: pick(groups) }),
    ...(chance(0.5) && { [n.tier]: word() }),
    ...(chance(0.5) && { [n.place]: { [n.town]: word(), [n.floor]: below(12) } }),
  });
  const actions = [
    ...['create', 'create', 'read', 'read', 'read', 'read', 'remove'],
    ...(plan.update ? ['update', 'update'] : []),
    ...(plan.sum ? ['credit', 'debit', 'debit'] : []),
    ...(plan.set ? ['include', 'include', 'exclude', 'exclude'] : []),
    ...(plan.status ? ['finish'] : []),
    ...(plan.counter ? ['visit'] : []),
    ...(plan.list ? ['list'] : []),
    ...(plan.rename && isChosen ? ['rename'] : []),
  ];
  return Array.from({ length }, () => {
    const action = keys.length === 0 ? 'create' : pick(actions);
    const known = chance(0.06) || keys.length === 0 ? stranger() : pick(keys.slice(-6));
    const details = {
      create: () => ({
        key: isChosen ? (chance(0.25) ? known : stranger()) : undefined,
        fields: { ...fields(false), ...(plan.unique && { [n.handle]: pick(handles) }) },
        amount: plan.sum && amount(),
      }),
      list: () => ({ key: undefined, group: pick(groups) }),
      update: () => ({ fields: fields(plan.update === 'merge') }),
      credit: () => ({ amount: amount() }),
      debit: () => ({ amount: amount() }),
      include: () => ({ member: pick(members) }),
      exclude: () => ({ member: pick(members) }),
      rename: () => ({ newKey: chance(0.3) ? pick(keys.slice(-6)) : stranger() }),
    };
    const call = { action, key: known, ticket: word(6), ...details[action]?.() };
    const result = serve(call);
    const made = action === 'create' || action === 'rename' ? result.data?.[n.key] : undefined;
    if (made !== undefined) keys.push(made);
    return { call, result, made };
  });
}
