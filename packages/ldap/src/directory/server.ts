import { cached } from '../bounded-cache.js';
import { isPasswordAttribute } from '../roles.js';
import { isWithin } from '../schema/dn.js';
import { NORMALISERS } from '../schema/matching.js';
import { type Syntax, standardAttribute } from '../schema/standard-attributes.js';
import type { Generated, Habits, Rule, Trait } from './habits.js';

/** An attribute description (RFC 4512 section 2.5) as this server understands it. */
export interface AttributeType {
  /** Equal for all spellings of the description. */
  readonly id: string;
  /** The id without options. */
  readonly base: string;
  /** As the server would show it. */
  readonly name: string;
  readonly syntax: Syntax;
  readonly standard: boolean;
  /** In a standard or in the recording. */
  readonly known: boolean;
  readonly single: boolean;
  readonly operational: boolean;
  readonly generated: Generated | undefined;
  readonly normalise: (value: string) => string;
}

const NONE: ReadonlySet<string> = new Set();

function baseOf(name: string): string {
  return (standardAttribute(name)?.name ?? name).toLowerCase();
}

/** A server's habits, arranged for quick look-up. */
export class Server {
  readonly typeOf: (description: string) => AttributeType = cached((description) => this.#describe(description));
  readonly principals: ReadonlySet<string>;
  readonly classes: ReadonlyMap<string, string>;
  readonly #traits: ReadonlySet<Trait>;
  readonly #spellings: ReadonlyMap<string, string>;
  readonly #types: ReadonlySet<string>;
  readonly #rules = new Map<Rule['kind'], Map<string, Set<string>>>();

  constructor(readonly habits: Habits) {
    this.principals = new Set(habits.principals);
    this.classes = new Map(habits.classes.map((name) => [name.toLowerCase(), name]));
    this.#traits = new Set(habits.traits);
    this.#spellings = new Map(habits.spellings.map((name) => [baseOf(name), name]));
    this.#types = new Set(habits.types);
    for (const { kind, name, scope = '' } of habits.rules) {
      const scopes = this.#rules.get(kind) ?? new Map<string, Set<string>>();
      this.#rules.set(kind, scopes.set(scope, (scopes.get(scope) ?? new Set<string>()).add(name)));
    }
  }

  has(trait: Trait): boolean {
    return this.#traits.has(trait);
  }

  hasRules(kind: Rule['kind']): boolean {
    return this.#rules.has(kind);
  }

  /** The names in the rules of this kind and scope. */
  named(kind: Rule['kind'], scope = ''): ReadonlySet<string> {
    return this.#rules.get(kind)?.get(scope) ?? NONE;
  }

  /** The key of the innermost naming context that holds this key. */
  suffixOf(key: string): string | undefined {
    let found: string | undefined;
    for (const suffix of this.habits.suffixes) {
      if (isWithin(key, suffix) && suffix.length > (found?.length ?? -1)) found = suffix;
    }
    return found;
  }

  #describe(description: string): AttributeType {
    const [written = '', ...options] = description.split(';');
    const standard = standardAttribute(written);
    const base = baseOf(written);
    const respelled = [this.#spellings.get(base) ?? standard?.name ?? written, ...options].join(';');
    let syntax = standard?.syntax ?? 'text';
    if (this.named('caseExact').has(base)) syntax = 'exact';
    if (isPasswordAttribute(written)) syntax = 'octets';
    return {
      id: [base, ...options.map((option) => option.toLowerCase()).sort()].join(';'),
      base,
      name: this.has('keepsTypesAsWritten') ? description : respelled,
      syntax,
      standard: standard !== undefined,
      known: standard !== undefined || this.#spellings.has(base) || this.#types.has(base),
      single: this.named('single').has(base) || (standard?.single === true && this.has('checksSingleValues')),
      operational:
        this.named('operational').has(base) || (!!standard?.operational && !this.named('ordinary').has(base)),
      generated: this.habits.generated.find(({ attribute }) => baseOf(attribute) === base),
      normalise: NORMALISERS[syntax],
    };
  }
}

/** True if asking for `wanted` takes in `held`: a description with options is a subtype of the one without. */
export function covers(wanted: AttributeType, held: AttributeType): boolean {
  if (wanted.base !== held.base) return false;
  if (wanted.id === wanted.base || wanted.id === held.id) return true;
  const options = held.id.split(';');
  return wanted.id.split(';').every((option) => options.includes(option));
}
