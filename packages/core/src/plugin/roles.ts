import { joinPath } from '../message/path.js';
import type { Codec, Role, Side } from './codec.js';

/** The role of the field at `path` itself; callers that walk a message carry it down to the fields below. */
export type RoleOf = (path: readonly string[], from: Side) => Role | undefined;

/** True if `path` is `ending`, or ends with it. Dots may stand for slashes. */
export function endsWithPath(path: string, ending: string): boolean {
  return [ending, ending.replaceAll('.', '/')].some((end) =>
    `/${path}`.toLowerCase().endsWith(`/${end.toLowerCase()}`),
  );
}

/** The codec's roles, with the fields that the user said to ignore made incidental. */
export function rolesOf(codec: Codec, ignored: readonly string[]): RoleOf {
  if (ignored.length === 0) return (path, from) => codec.roleOf?.(path, from);
  return (path, from) =>
    ignored.some((ending) => endsWithPath(joinPath(path), ending)) ? 'incidental' : codec.roleOf?.(path, from);
}
