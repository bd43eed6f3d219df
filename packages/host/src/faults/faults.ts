import { type Message, type Random, seededRandom } from '@sv/core';
import { checked, hostError, messageOf, quoted } from '../errors.js';
import type { LoadedModel } from '../service/loaded-model.js';
import { hashText } from '../service/step-random.js';
import { type ActiveFault, type Fault, faultSchema, MAX_DELAY_MS } from './fault.js';
import { fixedReply } from './fixed-reply.js';

const MAX_RULES = 10_000;

/** What the rules do to one request. */
export interface Effect {
  readonly ids: readonly string[];
  readonly delayMs: number | undefined;
  readonly outcome: string | undefined;
  /** The model's reply is not sent. */
  readonly overrides: boolean;
  readonly applied: boolean;
  readonly connection: Fault['connection'];
  readonly replyTo: ((request: Message) => Message) | undefined;
}

interface Rule {
  readonly id: string;
  readonly fault: Fault;
  readonly random: Random;
  readonly replyTo: Effect['replyTo'];
  hits: number;
}

/** The fault rules of one service in this process. A request gets at most one delay and one other effect. */
export class Faults {
  readonly #loaded: () => LoadedModel;
  readonly #seed: number;
  /** In order of precedence. */
  #rules: Rule[] = [];
  #lastNumber = 0;

  constructor(loaded: () => LoadedModel, seed: number) {
    this.#loaded = loaded;
    this.#seed = seed;
  }

  get size(): number {
    return this.#rules.length;
  }

  /** In order of precedence. */
  list(): ActiveFault[] {
    return this.#rules.map(activeFault);
  }

  add(fault: Fault): ActiveFault {
    const rule = this.#compile(fault);
    this.#rules = inserted(this.#rules, rule);
    return activeFault(rule);
  }

  /** Takes the place of all rules, or throws and changes nothing. */
  replace(faults: readonly Fault[]): ActiveFault[] {
    this.#rules = faults.map((fault) => this.#compile(fault)).reduce(inserted, []);
    return this.list();
  }

  /** False if there was no such rule. */
  remove(id: string): boolean {
    return this.#removeWhere((rule) => rule.id === id).length > 0;
  }

  /** Removes the rules that name this sandbox, or all rules. */
  clear(sandbox?: string): void {
    this.#removeWhere(({ fault }) => sandbox === undefined || fault.sandbox === sandbox);
  }

  /** @internal Removes the rules that name what the model no longer has, and returns their ids. */
  dropInvalid(): string[] {
    const loaded = this.#loaded();
    const isStale = ({ fault: { requestType, outcome } }: Rule): boolean =>
      loaded.unknownName(requestType, undefined) !== undefined ||
      (outcome !== undefined && !loaded.outcomesCalled(outcome, requestType).includes(outcome));
    return this.#removeWhere(isStale).map(({ id }) => id);
  }

  /** @internal Counts as a hit of the rules that apply. */
  effectOn(requestType: string | undefined, sandbox: string): Effect | undefined {
    const hit: Rule[] = [];
    let delayMs: number | undefined;
    let acting: Rule | undefined;
    for (const rule of this.#rules) {
      const { fault } = rule;
      if ((fault.sandbox ?? sandbox) !== sandbox || (fault.requestType ?? requestType) !== requestType) continue;
      const acts = (fault.outcome ?? fault.connection ?? rule.replyTo) !== undefined;
      if (acts ? acting : delayMs !== undefined) continue;
      if (fault.probability !== undefined && rule.random() >= fault.probability) continue;
      hit.push(rule);
      if (acts) acting = rule;
      delayMs ??= this.#delayOf(rule, requestType);
    }
    if (hit.length === 0) return undefined;
    for (const rule of hit) if (++rule.hits === rule.fault.times) this.remove(rule.id);
    const { outcome, connection, applied = false } = acting?.fault ?? {};
    const replyTo = acting?.replyTo;
    const overrides = (connection ?? replyTo) !== undefined;
    return { ids: hit.map(({ id }) => id), delayMs, outcome, overrides, applied, connection, replyTo };
  }

  #delayOf({ fault: { delay, scale = 1 }, random }: Rule, requestType: string | undefined): number | undefined {
    if (delay === undefined) return undefined;
    const recorded = (): readonly number[] =>
      this.#loaded().model.requestTypes.find(({ name }) => name === requestType)?.latencies ?? [];
    return Math.min(scale * (delay === 'recorded' ? drawFrom(recorded(), random) : delay), MAX_DELAY_MS);
  }

  #compile(input: Fault): Rule {
    const { id = this.#unusedId(), ...fault } = checked(faultSchema, input, 'SV_FAULT_INVALID', 'The fault rule');
    const unknown = this.#loaded().unknownName(fault.requestType, fault.outcome);
    if (unknown) throw hostError('SV_FAULT_INVALID', unknown);
    if (fault.outcome !== undefined) fault.outcome = this.#fullOutcome(fault, fault.outcome);
    // Seeded by its own content, a rule behaves the same whenever it is added and whatever other rules there are.
    const random = seededRandom(hashText(JSON.stringify([this.#seed, fault])));
    try {
      return { id, fault, random, replyTo: fixedReply(fault, id, this.#loaded()), hits: 0 };
    } catch (error) {
      const { protocol } = this.#loaded().codec;
      throw hostError('SV_FAULT_INVALID', `The fixed reply is not a ${protocol} response (${messageOf(error)}).`);
    }
  }

  #fullOutcome({ requestType }: Fault, outcome: string): string {
    const fitting = this.#loaded().outcomesCalled(outcome, requestType);
    if (fitting.length > 1) throw hostError('SV_FAULT_INVALID', `"${outcome}" could be any of ${quoted(fitting)}.`);
    return fitting[0] ?? outcome;
  }

  #unusedId(): string {
    const id = `fault-${++this.#lastNumber}`;
    return this.#rules.some((rule) => rule.id === id) ? this.#unusedId() : id;
  }

  #removeWhere(fits: (rule: Rule) => boolean): Rule[] {
    const removed = new Set(this.#rules.filter(fits));
    this.#rules = this.#rules.filter((rule) => !removed.has(rule));
    return [...removed];
  }
}

/** Counted rules come first and take turns as they were added; among the others, a newer one overrides an older. */
function inserted(rules: Rule[], rule: Rule): Rule[] {
  const others = rules.filter(({ id }) => id !== rule.id);
  if (others.length >= MAX_RULES)
    throw hostError('SV_FAULT_INVALID', `A service has at most ${MAX_RULES} fault rules.`);
  const rank = ({ fault }: Rule): number =>
    (fault.times ? 4 : 0) + (fault.sandbox === undefined ? 0 : 2) + (fault.requestType === undefined ? 0 : 1);
  return (rule.fault.times ? [...others, rule] : [rule, ...others]).sort((a, b) => rank(b) - rank(a));
}

function activeFault({ id, fault, hits }: Rule): ActiveFault {
  return { id, ...fault, ...(fault.times ? { times: fault.times - hits } : {}), hits };
}

/** A value between two neighbouring quantiles, so that draws follow the recorded distribution. */
function drawFrom(quantiles: readonly number[], random: Random): number {
  const place = random() * Math.max(0, quantiles.length - 1);
  const low = quantiles[Math.floor(place)] ?? 0;
  return low + (place % 1) * ((quantiles[Math.ceil(place)] ?? low) - low);
}
