import { lastName } from '../message/path.js';
import { increment, uniqueNamer } from './collections.js';
import { isDocument } from './discriminators.js';
import type { Position } from './observation.js';

export interface NameParts {
  /** The values of the codec's keywords. */
  readonly keywords: readonly string[];
  /** Undefined where the protocol has no positional fields. */
  readonly positions: readonly Position[] | undefined;
  readonly isCommand: boolean;
  readonly discriminators: readonly { path: string; value: string; namesOperation: boolean }[];
}

/** Gives each type the shortest of its names that no other type could have. */
export function nameTypes(types: readonly NameParts[]): string[] {
  const options = types.map(namesFor);
  const claims = new Map<string, number>();
  for (const names of options) for (const name of new Set(names)) increment(claims, name);
  const unique = uniqueNamer();
  return options.map((names) => unique(names.find((name) => claims.get(name) === 1) ?? names.at(-1) ?? ''));
}

function namesFor({ keywords, positions, isCommand, discriminators }: NameParts): string[] {
  const words = keywords.map(shortName);
  const operations = discriminators.filter((each) => each.namesOperation).map(({ value }) => shortName(value));
  const qualifiers = discriminators
    .filter((each) => !each.namesOperation)
    .map(({ path, value }) => `${lastName(path)}=${shortName(value)}`);
  const join = (parts: readonly string[]): string => [...parts, ...qualifiers].join(' ').trim() || 'request';
  if (isCommand || !positions) {
    const verbs = (positions ?? []).filter((position) => typeof position === 'string');
    return [join([...words, ...verbs, ...operations])];
  }
  // With a route, the first keyword is the verb and any further one names an operation.
  const route = `/${positions.map((each) => (typeof each === 'string' ? each : `${each.prefix}{}${each.suffix}`)).join('/')}`;
  const named = [...words.slice(1), ...operations];
  const full = join([...words.slice(0, 1), route, ...named]);
  return named.length > 0 ? [join(named), full] : [full];
}

/** The local part of `{namespace}name`, and the name or first field of a document. */
export function shortName(value: string): string {
  if (isDocument(value)) return (/^\s*[a-z]+\s+(\w+)/.exec(value) ?? /\{\s*(\w+)/.exec(value))?.[1] ?? value;
  return value.replace(/^\{[^}]*\}(?=.)/, '');
}
