import type { Change, Field, Reading } from '@sv/core';
import type { Directory } from '../directory/directory.js';
import type { AttributeType } from '../directory/server.js';
import { leaf } from '../fields.js';
import type { ReplyParts } from '../replies.js';
import type { Dn } from '../schema/dn.js';
import { OBSTACLES, type Obstacle } from './obstacles.js';

/** What one operation makes of a request. */
export interface Finding extends ReplyParts {
  readonly obstacle?: Obstacle;
  /** The result where nothing stands in the way, if that is not `success`. */
  readonly result?: string;
  /** Fields of the reply after the usual ones. */
  readonly more?: readonly Field[];
  readonly values?: readonly Field[];
  readonly facts?: readonly string[];
  /** Given despite an obstacle too, for a server that overlooks it. A function where that would be costly. */
  readonly changes?: readonly Change[] | (() => readonly Change[]);
  readonly session?: Reading['session'];
}

/** An obstacle with what a diagnostic message might quote of it. */
export function fault(obstacle: Obstacle, type: AttributeType, details: Record<string, string | number> = {}): Finding {
  const quoted = Object.entries(details).map(([name, value]) => leaf(name, String(value)));
  return { obstacle, values: [leaf('attribute', type.name), ...quoted] };
}

export function missing(dn: Dn, directory: Directory, obstacle: Obstacle = OBSTACLES.entryMissing): Finding {
  const matchedDN = directory.matchedDn(dn);
  const outside = matchedDN === '' && directory.server.suffixOf(dn.key) === undefined;
  return {
    obstacle: outside ? OBSTACLES.outsideContexts : obstacle,
    matchedDN,
    values: [leaf('matchedDN', matchedDN)],
  };
}
