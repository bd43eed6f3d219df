import { type Field, fieldNamed } from '@sv/core';
import type { Directory } from '../directory/directory.js';
import { attributesOf, classesIn, isMarked } from '../directory/entry.js';
import { typesInFilter } from '../directory/filter.js';
import type { Habits, Rule, Trait } from '../directory/habits.js';
import { viewerOf } from '../directory/viewer.js';
import { children, itemsOf, text, valuesOf } from '../fields.js';
import { PAGED_RESULTS, SORT_REQUEST } from '../oids.js';
import { isHeldElsewhere } from '../operations/checks.js';
import { ancestorKeys } from '../schema/dn.js';
import { structuralClass } from '../schema/standard-classes.js';
import { controlOf } from '../wire/controls.js';
import { filterOf } from '../wire/filters.js';
import { surplus } from './discrepancy.js';
import type { Turn } from './replay.js';

/** A habit that might explain a discrepancy. It is kept only if the whole recording then replays better. */
export type Proposal = Trait | Rule;

export function withProposal(habits: Habits, proposal: Proposal): Habits {
  return typeof proposal === 'string'
    ? { ...habits, traits: [...habits.traits, proposal] }
    : { ...habits, rules: [...habits.rules, proposal] };
}

const OF_RESULT = new Map<string, Trait>([
  ['objectClassViolation', 'checksClasses'],
  ['objectClassModsProhibited', 'checksClasses'],
  ['constraintViolation', 'checksSingleValues'],
  ['invalidAttributeSyntax', 'checksSyntax'],
  ['undefinedAttributeType', 'checksTypes'],
]);

const OF_ENTRIES: readonly Trait[] = [
  'replacesInPlace',
  'updatesReferences',
  'ordersText',
  'matchesBySound',
  'storesSuperclasses',
  'ignoresSuperclasses',
  'omitsNamingValues',
  'keepsNamesAsWritten',
  'keepsTypesAsWritten',
  'echoesRequestedTypes',
];
const SIBLINGS_COMPARED = 50;

export function proposalsFor(turn: Turn): Proposal[] {
  const { op, result } = turn.exchange;
  const trait = OF_RESULT.get(result);
  if (op === 'bind') return ['bindsVersion2'];
  if (trait) return [trait, ...aboutRefusedEntry(turn)];
  return op === 'search' || op === 'compare' ? aboutReading(turn) : ['updatesReferences'];
}

function aboutReading(turn: Turn): Proposal[] {
  const { exchange, directory } = turn;
  const { request, response, op, result, dn } = exchange;
  const { server, session } = directory;
  const proposals: Proposal[] = [];
  if (controlOf(request, PAGED_RESULTS) && !controlOf(response, PAGED_RESULTS)) proposals.push('ignoresPaging');
  if (controlOf(request, SORT_REQUEST)) proposals.push('ignoresSorting');
  const unshown = surplus(turn);
  const keys = result === 'noSuchObject' && dn ? [dn.key] : unshown.slice(0, 3);
  for (const key of server.principals.has(session.bound ?? '') ? [] : keys.filter(Boolean)) {
    const scope = viewerOf(server, session, key);
    const above = ancestorKeys(key)
      .filter((ancestor) => directory.get(ancestor))
      .reverse();
    const subtrees = [...above.flatMap((ancestor) => [ancestor, `,${ancestor}`]), key];
    proposals.push(...subtrees.map((name): Rule => ({ kind: 'concealed', name, scope })));
  }
  if (unshown.length > 0 || result === 'compareFalse') {
    const tested =
      op === 'search'
        ? typesInFilter(filterOf(fieldNamed(request, 'filter')))
        : children(request, 'assertion').map(({ name }) => name);
    // An entry that we know only in part may have failed for a value that we never saw.
    const entry = [...unshown, dn?.key ?? '']
      .map((key) => directory.get(key))
      .find((it) => it && !isMarked(it, 'partlyKnown'));
    for (const { base: name } of tested.map(server.typeOf).filter((type) => entry && directory.values(entry, type))) {
      proposals.unshift(
        { kind: 'caseExact', name },
        { kind: 'withheld', name, scope: viewerOf(server, session, unshown[0]) },
      );
    }
  }
  return [...OF_ENTRIES, ...proposals];
}

/** Rules of the schema that the entry would have broken. Those that the diagnostic message names come first. */
function aboutRefusedEntry({ exchange, reading, directory }: Turn): Rule[] {
  const { server } = directory;
  const change = reading.changes.find((candidate) => candidate.op === 'put');
  const { dn } = exchange;
  if (!change || !dn) return [];
  const attributes = attributesOf(change.record);
  const words = text(exchange.response, 'diagnostic')
    .toLowerCase()
    .split(/[^a-z\d-]+/);
  const rules: Rule[] = [];
  if (exchange.result === 'objectClassViolation') rules.push(...aboutClasses(attributes, words, directory));
  else if (exchange.result === 'constraintViolation') {
    for (const attribute of attributes) {
      const type = server.typeOf(attribute.name);
      if (itemsOf(attribute).length > 1 && type.syntax !== 'class') rules.push({ kind: 'single', name: type.base });
      const taken = (value: string): boolean => isHeldElsewhere(type, value, dn, directory);
      if (valuesOf(attribute).some(taken)) rules.push({ kind: 'unique', name: type.base });
    }
  }
  const named = rules.filter(({ kind, name, scope }) => words.includes(kind === 'forbidden' ? (scope ?? '') : name));
  return named.length > 0 ? named : rules;
}

function aboutClasses(attributes: readonly Field[], words: readonly string[], directory: Directory): Rule[] {
  const { server } = directory;
  const typesOf = (fields: readonly Field[]): string[] => fields.map(({ name }) => server.typeOf(name).base);
  const held = typesOf(attributes);
  const classes = classesIn(attributes, server).map((name) => name.toLowerCase());
  const scope = classes.find((name) => words.includes(name)) ?? structuralClass(classes)?.toLowerCase();
  if (scope === undefined) return [];
  const peers = directory
    .holders(server.typeOf('objectClass'), scope)
    .slice(-SIBLINGS_COMPARED)
    .map((entry) => typesOf(attributesOf(entry)));
  const named = words.filter((word) => server.typeOf(word).known);
  const common = (peers.at(-1) ?? []).filter((name) => peers.every((peer) => peer.includes(name)));
  const lacking = [...new Set([...named, ...common])].filter((name) => !held.includes(name));
  const unusual = held.filter((name) => name !== 'objectclass' && !peers.some((peer) => peer.includes(name)));
  return [
    ...unusual.map((name): Rule => ({ kind: 'forbidden', name: classes.toSorted().join(' '), scope: name })),
    ...lacking.map((name): Rule => ({ kind: 'required', name, scope })),
  ];
}
