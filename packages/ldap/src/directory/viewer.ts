import type { Session } from '@sv/core';
import type { Server } from './server.js';

/** Whom the server's read rules tell apart, besides the principals, which go by their keys. */
export const ANONYMOUS = 'anonymous';
export const USER = 'user';
export const SELF = 'self';

/** The session holds the bound name as `name` and its key as `bound`. */
export function viewerOf(server: Server, session: Session, entryKey?: string): string {
  const { bound } = session;
  if (bound === undefined) return ANONYMOUS;
  if (server.principals.has(bound)) return bound;
  return bound === entryKey ? SELF : USER;
}
