import { fieldNamed, type Interaction, type Plain, type StoredRecord, type Study } from '@sv/core';
import { serialOf } from '../directory/entry.js';
import { type Habits, NO_HABITS, type Rule } from '../directory/habits.js';
import { Server } from '../directory/server.js';
import { optionalText } from '../fields.js';
import { identityOf } from '../operations/bind.js';
import { acceptsPassword, passwordsOf } from '../operations/passwords.js';
import { filterOf } from '../wire/filters.js';
import { surplus } from './discrepancy.js';
import type { Draft } from './draft.js';
import { Evidence } from './evidence.js';
import { type Exchange, exchangesOf } from './exchanges.js';
import { populate } from './existence.js';
import { generatedAttributes } from './generated.js';
import { OrderTally } from './orders.js';
import { advertisedSuffixes, principals, references, saslRounds, sizeLimits, vocabulary } from './plain-habits.js';
import { refine } from './refine.js';
import { replay, type Turn } from './replay.js';
import { SeedBuilder } from './seed.js';
import { VisibilityTally } from './visibility.js';

export function study(interactions: readonly Interaction[]): Study {
  const exchanges = exchangesOf(interactions);
  let found = studyWith(exchanges, []);
  // This is the one habit that changes what a late search tells about the start.
  if (found.habits.traits.includes('updatesReferences')) found = studyWith(exchanges, ['updatesReferences']);
  return { seed: found.seed, habits: JSON.parse(JSON.stringify(found.habits)) as Plain };
}

function studyWith(exchanges: readonly Exchange[], traits: Habits['traits']): { seed: StoredRecord[]; habits: Habits } {
  let habits: Habits = { ...NO_HABITS, traits, ...vocabulary(exchanges, new Server(NO_HABITS)) };
  const evidence = new Evidence(exchanges, new Server(habits));
  const { drafts, suffixes } = populate(evidence, advertisedSuffixes(exchanges));
  const entryKeys = new Set([...drafts.map(({ dn }) => dn.key), ...evidence.named.keys()]);
  habits = {
    ...habits,
    serials: drafts.length,
    suffixes: [...suffixes],
    principals: principals(exchanges, (key) => entryKeys.has(key)),
    generated: generatedAttributes(evidence.sightings),
    references: references(exchanges),
    saslRounds: saslRounds(exchanges),
  };
  const root = evidence.tree.drafts[0] as Draft;
  const builder = new SeedBuilder(root, evidence.listings.inOrderOfCreation(drafts), exchanges[0]?.time ?? 0);

  habits = observe(exchanges, builder, habits);
  habits = { ...habits, sizeLimits: sizeLimits(exchanges, new Server(habits)) };
  habits = refine(exchanges, builder.build(new Server(habits)), habits);
  const seed = withoutWrongGuesses(exchanges, builder, new Server(habits));
  return { seed, habits: { ...habits, rules: [...habits.rules, ...credentials(exchanges, seed, new Server(habits))] } };
}

/** The habits that show when the recorded entries are laid beside the stored ones. */
function observe(exchanges: readonly Exchange[], builder: SeedBuilder, habits: Habits): Habits {
  const server = new Server(habits);
  const visibility = new VisibilityTally();
  const orders = new OrderTally();
  for (const turn of replay(exchanges, builder.build(server), server)) {
    visibility.note(turn);
    orders.note(turn);
  }
  return { ...habits, ...visibility.conclude(server), orders: orders.orders() };
}

/** An entry that a search passed over cannot have matched it: what we guessed of it goes, and the filter must fail. */
function withoutWrongGuesses(exchanges: readonly Exchange[], builder: SeedBuilder, server: Server): StoredRecord[] {
  const seed = builder.build(server);
  for (const turn of replay(exchanges, seed, server)) {
    for (const key of turn.exchange.accepted ? surplus(turn) : []) {
      const entry = turn.directory.get(key);
      const draft = entry && builder.drafts[serialOf(entry) - 1];
      if (!draft) continue;
      builder.unguessed.add(draft);
      draft.claim({ name: 'not', value: [filterOf(fieldNamed(turn.exchange.request, 'filter'))] });
    }
  }
  return builder.unguessed.size > 0 ? builder.build(server) : seed;
}

/** Passwords that bound though no entry holds them: an administrator's, or one that is stored hashed. */
function credentials(exchanges: readonly Exchange[], seed: readonly StoredRecord[], server: Server): Rule[] {
  const rules = new Map<string, Rule>();
  for (const turn of replay(exchanges, seed, server)) {
    const rule = unexplainedPassword(turn);
    if (rule) rules.set(JSON.stringify(rule), rule);
  }
  return [...rules.values()];
}

function unexplainedPassword({ exchange: { request, op, result, dn }, directory }: Turn): Rule | undefined {
  const name = optionalText(request, op === 'bind' ? 'password' : 'oldPassword');
  const key = op === 'bind' ? identityOf(request) : dn?.key;
  if (result !== 'success' || name === undefined || key === undefined || acceptsPassword(key, name, directory))
    return undefined;
  const [stored, ...others] = passwordsOf(directory.get(key), directory);
  return stored !== undefined && others.length === 0
    ? { kind: 'hash', name, scope: stored }
    : { kind: 'password', name, scope: key };
}
