import { childrenOf, type Message } from '@sv/core';
import { cached } from '../bounded-cache.js';
import type { Directory } from '../directory/directory.js';
import type { AttributeType } from '../directory/server.js';
import { ANONYMOUS, SELF, USER, viewerOf } from '../directory/viewer.js';
import { children, text } from '../fields.js';
import type { Dn } from '../schema/dn.js';

const ORDINARY = 'the connection has no special rights';
/** A refusal that only anonymous clients met says nothing of users, but one that users met holds for the anonymous. */
const VIEWER_FACTS = new Map([
  [ANONYMOUS, ['the connection is anonymous', ORDINARY]],
  [SELF, [ORDINARY, 'the connection is bound as the entry itself']],
  [USER, [ORDINARY, 'the connection is bound as an ordinary user other than the entry']],
]);

// Handing out the same string each time saves core from hashing a new one.
const boundAs = cached((key) => `the connection is bound as ${key}`);
const liesIn = cached((key) => `the entry lies in ${key}`);
const concerns = cached((base) => `the request concerns the attribute ${base}`);

/** What access rules commonly turn on, the more general first. */
export function policyFacts(request: Message, dn: Dn | undefined, writes: boolean, directory: Directory): string[] {
  const { server, session } = directory;
  const viewer = viewerOf(server, session, dn?.key);
  const facts = VIEWER_FACTS.get(viewer)?.slice() ?? [boundAs(viewer)];
  if (writes && session.name && directory.get(session.bound ?? '')) {
    for (const group of directory.groupsOf(session.name))
      facts.push(`the connection is bound as a member of ${group.key}`);
  }
  const suffix = dn && server.suffixOf(dn.key);
  if (dn?.key === '') facts.push('the entry is the root DSE');
  for (let above = dn; suffix !== undefined && above; above = above.parent) {
    if (above.parent?.key === suffix) facts.push(liesIn(above.key));
  }
  for (const control of children(request, 'controls')) {
    facts.push(`the request carries the control ${text(childrenOf(control), 'type')}`);
  }
  return facts;
}

export function attributeFacts(types: readonly AttributeType[]): string[] {
  return types.map(({ base }) => concerns(base));
}
