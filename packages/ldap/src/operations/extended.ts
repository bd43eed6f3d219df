import type { Message } from '@sv/core';
import { AttributeSet } from '../directory/attribute-set.js';
import type { Directory } from '../directory/directory.js';
import { attributesOf } from '../directory/entry.js';
import { noiseFrom } from '../directory/generated.js';
import { leaf, optionalText, text } from '../fields.js';
import { PASSWORD_MODIFY, WHO_AM_I } from '../oids.js';
import { type Dn, parseDn } from '../schema/dn.js';
import { type Finding, missing } from './finding.js';
import { update } from './modify.js';
import { OBSTACLES } from './obstacles.js';
import { acceptsPassword, passwordsOf } from './passwords.js';

/** RFC 4511 section 4.12. */
export function extended(request: Message, directory: Directory): Finding {
  const name = text(request, 'name');
  if (name === PASSWORD_MODIFY) return modifyPassword(request, directory);
  if (name !== WHO_AM_I) return { obstacle: OBSTACLES.unknownOperation };
  // RFC 4532 section 2.2.
  const { name: bound } = directory.session;
  return { more: [leaf('value', bound ? `dn:${bound}` : '')] };
}

/** The entry whose password is to change: the one named, or else the one bound. */
export function passwordOwner(request: Message, bound: string | undefined): Dn | undefined {
  const name = optionalText(request, 'dn')?.replace(/^dn:/, '') ?? bound;
  return name ? parseDn(name) : undefined;
}

/** RFC 3062. */
function modifyPassword(request: Message, directory: Directory): Finding {
  const { server } = directory;
  const dn = passwordOwner(request, directory.session.name);
  if (!dn) return { obstacle: OBSTACLES.nobodysPassword };
  const entry = directory.get(dn.key);
  if (!entry) return missing(dn, directory);
  const old = optionalText(request, 'oldPassword');
  const chosen = optionalText(request, 'newPassword');
  const password = chosen ?? noiseFrom(dn.key, ...passwordsOf(entry, directory)).slice(0, 12);
  const attributes = new AttributeSet(server, attributesOf(entry));
  attributes.replace(server.typeOf('userPassword'), [password]);
  const facts = [old === undefined ? 'no old password is given' : 'the old password is given'];
  if (chosen === undefined) facts.push('no new password is given');
  return {
    obstacle: old === undefined || acceptsPassword(dn.key, old, directory) ? undefined : OBSTACLES.wrongOldPassword,
    more: chosen === undefined ? [leaf('generatedPassword', password)] : undefined,
    facts,
    changes: [update(entry, attributes, directory)],
  };
}
