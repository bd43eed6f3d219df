import type { Generated } from '../directory/habits.js';
import { nameKey } from '../schema/dn.js';
import { isTime } from '../schema/matching.js';
import { structuralClass } from '../schema/standard-classes.js';
import { ensure } from './collections.js';
import type { Sighting } from './evidence.js';

/** What RFC 4512, 4530 and 5020, and common use, say that these attributes hold. */
const SOURCES = new Map<string, Generated['source']>([
  ['createtimestamp', 'createdAt'],
  ['modifytimestamp', 'modifiedAt'],
  ['creatorsname', 'creator'],
  ['modifiersname', 'modifier'],
  ['entryuuid', 'uuid'],
  ['entrydn', 'dn'],
  ['structuralobjectclass', 'structuralClass'],
  ['hassubordinates', 'hasChildren'],
  ['numsubordinates', 'childCount'],
  ['memberof', 'groups'],
]);
const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** A rule for each attribute that the server showed though nobody had written it. */
export function generatedAttributes(sightings: readonly Sighting[]): Generated[] {
  const byType = new Map<string, Sighting[]>();
  for (const sighting of sightings) ensure(byType, sighting.type.base, () => []).push(sighting);
  return [...byType.values()].map(explain);
}

function explain(sightings: readonly Sighting[]): Generated {
  const { type, values } = sightings.at(-1) as Sighting;
  const [sample = ''] = values;
  const attribute = type.name;
  const standard = SOURCES.get(type.base);
  if (standard) return { attribute, source: standard, values: isTime(sample) ? [sample] : [] };
  const all = (test: (value: string, sighting: Sighting) => boolean): boolean =>
    sightings.every((sighting) => test(sighting.values[0] as string, sighting));
  if (all((value, { dn }) => nameKey(value) === dn.key)) return { attribute, source: 'dn', values: [] };

  const owners = sightings.map(({ given }) => structuralClass(given?.get('objectclass') ?? [])?.toLowerCase());
  const limited = !type.operational && owners.every((name) => name !== undefined);
  const scope = limited ? { classes: [...new Set(owners)] } : {};
  if (all(isTime)) {
    return {
      attribute,
      source: /modif|chang|updat/.test(type.base) ? 'modifiedAt' : 'createdAt',
      values: [sample],
      ...scope,
    };
  }
  if (all((value) => UUID.test(value))) return { attribute, source: 'uuid', values: [], ...scope };
  const original = [...(sightings[0]?.given?.keys() ?? [])].find((name) =>
    all((value, { given }) => given?.get(name)?.[0] === value),
  );
  if (original) return { attribute, source: 'copy', values: [original], ...scope };
  return { attribute, source: 'constant', values: [...values], ...scope };
}
