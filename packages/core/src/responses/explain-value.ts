import { entryOf, spread } from '../formats/collections.js';
import type { CellReader } from '../mining/cells.js';
import { sameName } from '../mining/lexicon.js';
import { CONSTANT_COST, type Origins, originsIn, type Proposal, proposalsFor } from '../mining/origins.js';
import { bestBy, countOf, shareOf } from '../mining/tally.js';
import { isDecimal, scaleOf } from '../rules/decimal.js';
import { evaluate } from '../rules/evaluate.js';
import type { Scope } from '../rules/scope.js';
import { constant, firstOf, type Source } from '../rules/source.js';
import { canonical, isNull, NOTHING, sameValue, textOf, type Value } from '../rules/value.js';

/** What one recorded response had at some place. */
export interface Shown {
  readonly scope: Scope;
  readonly time: number | undefined;
  readonly value: Value;
}

export interface Explained {
  readonly source: Source;
  /** The share of the samples that it reproduces. */
  readonly agreement: number;
}

const PROBES = 5;
const MOST_PROPOSALS = 40;

/** Finds where the values of a response come from. It remembers what each scope offers, so make one for each outcome. */
export class Explainer {
  readonly #reader: CellReader;
  readonly #origins = new Map<Scope, Origins>();

  constructor(reader: CellReader) {
    this.#reader = reader;
  }

  originsOf(scope: Scope): Origins {
    return entryOf(this.#origins, scope, () => originsIn(scope, this.#reader, true));
  }

  /** The best source, a constant included; undefined if nothing was shown. */
  explain(samples: readonly Shown[], path: string): Explained | undefined {
    const present = samples.filter(({ value }) => value.length > 0);
    const varied = [...new Map(present.slice(0, 40).map((sample) => [canonical(sample.value), sample])).values()];
    const [first] = present;
    if (!first) return undefined;
    const proposals = new Map<string, Proposal>();
    const offer = (proposal: Proposal): void => {
      const id = JSON.stringify(proposal.source);
      if (proposal.cost < (proposals.get(id)?.cost ?? Number.POSITIVE_INFINITY)) proposals.set(id, proposal);
    };
    for (const { value, scope } of varied.length > 1 ? spread(varied, PROBES) : [first]) {
      for (const proposal of proposalsFor(value, path, this.originsOf(scope)))
        if (varied.length > 1 || !proposal.isIncidental) offer(proposal);
    }
    const tried = [...proposals.values()]
      .sort((a, b) => a.cost - b.cost)
      .slice(0, MOST_PROPOSALS)
      .flatMap((it) => withDefault(it, samples));
    const rated = [...tried, { source: constant(first.value), cost: CONSTANT_COST }].map((proposal) => ({
      ...proposal,
      hits: hitsOf(proposal.source, samples),
    }));
    const best = bestBy(rated, ({ hits, cost }) => hits - Math.min(cost, 9) / 10) as (typeof rated)[number];
    return { source: respelled(best.source, present), agreement: best.hits / samples.length };
  }

  /** A source that is present in just those samples that pass `isPresent`. */
  presenceOf(samples: readonly Shown[], isPresent: (sample: Shown) => boolean, path: string): Source | undefined {
    const witness = samples.find(isPresent);
    const origins = witness ? this.originsOf(witness.scope).all : [];
    const plausible = origins.filter(
      (it) => !it.isIncidental && (it.source.from === 'query' || sameName(it.path, path) || samples.length >= 12),
    );
    return plausible
      .sort((a, b) => Number(sameName(b.path, path)) - Number(sameName(a.path, path)) || a.cost - b.cost)
      .find(({ source }) => samples.every((sample) => evaluate(source, sample.scope).length > 0 === isPresent(sample)))
      ?.source;
  }

  /** For a slot that is null or absent unless something else is there, as a link to the next page is. */
  explainOptional(samples: readonly Shown[], path: string): Explained | undefined {
    const isPresent = ({ value }: Shown): boolean => value.length > 0 && !isNull(value[0]) && textOf(value) !== '';
    const blank = samples.find((sample) => !isPresent(sample));
    const present = blank && this.presenceOf(samples, isPresent, path);
    const use = present && this.explain(samples.filter(isPresent), path)?.source;
    if (!use) return undefined;
    const source: Source = { from: 'if', present, use, otherwise: constant(blank.value) };
    return { source, agreement: hitsOf(source, samples) / samples.length };
  }
}

export function hitsOf(source: Source, samples: readonly Shown[]): number {
  return countOf(samples, ({ scope, value }) => sameValue(evaluate(source, scope), value));
}

/** The proposal, and the same with the value that was shown whenever its source had none. */
export function withDefault(proposal: Proposal, samples: readonly Shown[]): Proposal[] {
  const lacking = samples.filter(({ scope }) => evaluate(proposal.source, scope).length === 0);
  const fallback = lacking[0]?.value ?? NOTHING;
  if (fallback.length === 0 || shareOf(lacking, ({ value }) => sameValue(value, fallback)) < 0.9) return [proposal];
  return [proposal, { source: firstOf(proposal.source, constant(fallback)), cost: proposal.cost + 0.5 }];
}

/** Adds the type or the scale in which the values were shown, where the source gives another. */
export function respelled(source: Source, samples: readonly Shown[]): Source {
  const pairs = samples
    .map(({ scope, value }) => ({ shown: value, given: evaluate(source, scope) }))
    .filter(({ shown, given }) => textOf(shown) !== undefined && !isNull(shown[0]) && sameValue(shown, given));
  const types = new Set(pairs.map(({ shown }) => shown[0]?.type));
  const [type] = types;
  const isRetyped = types.size === 1 && type && pairs.some(({ given }) => given[0]?.type && given[0].type !== type);
  const texts = pairs.map(({ shown }) => textOf(shown) as string);
  const isRescaled =
    texts.every(isDecimal) &&
    pairs.some(
      ({ shown, given }) =>
        canonical(shown) !== canonical(given) || ('left' in source && canonical(shown).includes('.')),
    );
  if (!isRetyped && !isRescaled) return source;
  return {
    from: 'spelled',
    of: source,
    ...(isRetyped && { type }),
    ...(isRescaled && { scale: Math.min(...texts.map(scaleOf)) }),
  };
}
