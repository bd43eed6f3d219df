import { childrenOf, fieldNamed, type Semantics, type StoredRecord } from '@sv/core';
import { AttributeSet } from './directory/attribute-set.js';
import { entryRecord } from './directory/entry.js';
import { NO_HABITS, parseHabits } from './directory/habits.js';
import { Server } from './directory/server.js';
import { ldapError } from './errors.js';
import { optionalText, valuesOf } from './fields.js';
import { interpreterFor } from './operations/interpreter.js';
import { parseDn } from './schema/dn.js';
import { study } from './study/study.js';

const PLAIN_SERVER = new Server(NO_HABITS);

/** Takes the attributes under `attributes`, as entries are stored, or directly as the record's fields. */
function normalise({ key, fields, hidden }: StoredRecord): StoredRecord {
  const dn = parseDn(key);
  if (!dn) throw ldapError('SV_LDAP_RECORD', `The key "${key}" is not a DN.`);
  const nested = fieldNamed(fields, 'attributes');
  const attributes = new AttributeSet(PLAIN_SERVER);
  for (const field of nested ? childrenOf(nested) : fields.filter(({ name }) => name !== 'dn')) {
    attributes.add(PLAIN_SERVER.typeOf(field.name), valuesOf(field));
  }
  attributes.addNamingValues(dn);
  const spelled = parseDn(optionalText(fields, 'dn') ?? key);
  return entryRecord(dn.key, spelled?.key === dn.key ? spelled.text : dn.text, attributes.fields, hidden);
}

export const semantics: Semantics = {
  study,
  interpreter: (habits) => interpreterFor(new Server(parseHabits(habits))),
  normalise,
};
