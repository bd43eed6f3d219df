import { fieldNamed, type Interaction, type Plain, type StoredRecord, type Study } from '@sv/core';
import { serialOf } from '../directory/entry.js';
import { type Habits, NO_HABITS } from '../directory/habits.js';
import { Server } from '../directory/server.js';
import { filterOf } from '../wire/filters.js';
import { CredentialTally } from './credentials.js';
import { surplus } from './discrepancy.js';
import type { Draft } from './draft.js';
import { Evidence } from './evidence.js';
import { type Exchange, exchangesOf } from './exchanges.js';
import { populate } from './existence.js';
import { generatedAttributes } from './generated.js';
import { OrderTally } from './orders.js';
import {
  advertisedSuffixes,
  principals,
  references,
  saslRounds,
  selfWritten,
  sizeLimits,
  vocabulary,
} from './plain-habits.js';
import { refine } from './refine.js';
import { replay } from './replay.js';
import { SeedBuilder } from './seed.js';
import { VisibilityTally } from './visibility.js';

interface Findings {
  readonly seed: readonly StoredRecord[];
  readonly habits: Habits;
}

export function study(interactions: readonly Interaction[]): Study {
  const exchanges = exchangesOf(interactions);
  let found = studyWith(exchanges, []);
  // This is the one habit that changes what a late search tells about the start.
  if (found.habits.traits.includes('updatesReferences')) found = studyWith(exchanges, ['updatesReferences']);
  return { seed: found.seed, habits: JSON.parse(JSON.stringify(found.habits)) as Plain };
}

function studyWith(exchanges: readonly Exchange[], traits: Habits['traits']): Findings {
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
  const server = new Server(habits);
  habits = {
    ...habits,
    sizeLimits: sizeLimits(exchanges, server),
    rules: [...habits.rules, ...selfWritten(exchanges, server)],
  };
  const seed = builder.build(server);
  const refined = refine(exchanges, seed, habits);
  return refined.exact ? { seed, habits: refined.habits } : withoutWrongGuesses(exchanges, builder, refined.habits);
}

/** The habits that show when the recorded entries are laid beside the stored ones. */
function observe(exchanges: readonly Exchange[], builder: SeedBuilder, habits: Habits): Habits {
  const server = new Server(habits);
  const visibility = new VisibilityTally();
  const orders = new OrderTally();
  const credentials = new CredentialTally();
  for (const turn of replay(exchanges, builder.build(server), server)) {
    visibility.note(turn);
    orders.note(turn);
    credentials.note(turn);
  }
  const seen = visibility.conclude(server);
  return {
    ...habits,
    principals: seen.principals,
    rules: [...seen.rules, ...credentials.rules()],
    orders: orders.orders(),
  };
}

/** An entry that a search passed over cannot have matched it: what we guessed of it goes, and the filter must fail. */
function withoutWrongGuesses(exchanges: readonly Exchange[], builder: SeedBuilder, habits: Habits): Findings {
  const server = new Server(habits);
  for (const turn of replay(exchanges, builder.build(server), server)) {
    for (const key of turn.exchange.accepted ? surplus(turn) : []) {
      const entry = turn.directory.get(key);
      const draft = entry && builder.drafts[serialOf(entry) - 1];
      if (!draft) continue;
      builder.unguessed.add(draft);
      draft.claim({ name: 'not', value: [filterOf(fieldNamed(turn.exchange.request, 'filter'))] });
    }
  }
  const seed = builder.build(server);
  // An entry that was only guessed from a bind may be gone now, and its password must stay.
  const credentials = new CredentialTally();
  if (builder.unguessed.size > 0) for (const turn of replay(exchanges, seed, server)) credentials.note(turn);
  return { seed, habits: { ...habits, rules: [...habits.rules, ...credentials.rules()] } };
}
