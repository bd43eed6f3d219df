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

/** Roles that a model adds to its codec's. */
export interface AddedRoles {
  /** Ends of the paths of fields that the user said to ignore. */
  readonly ignored: readonly string[];
  /** Names of the fields that were found to tell only one request from another. */
  readonly correlated: readonly string[];
}

export function rolesOf(codec: Codec, { ignored, correlated }: AddedRoles): RoleOf {
  return (path, from) => {
    if (ignored.length > 0 && ignored.some((ending) => endsWithPath(joinPath(path), ending))) return 'incidental';
    return codec.roleOf?.(path, from) ?? (correlated.includes(path.at(-1) ?? '') ? 'correlation' : undefined);
  };
}

export function withRoles(codec: Codec, added: AddedRoles): Codec {
  if (added.ignored.length + added.correlated.length === 0) return codec;
  return { ...boundMembers(codec), roleOf: rolesOf(codec, added) };
}

/** A plugin may be an instance of a class, whose methods spreading would lose. */
function boundMembers(codec: Codec): Codec {
  return {
    ...codec,
    intentOf: codec.intentOf?.bind(codec),
    verdictOf: codec.verdictOf?.bind(codec),
    errorReply: codec.errorReply.bind(codec),
  };
}
