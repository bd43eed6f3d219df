import { childrenOf, type Field, fieldNamed, ITEM, type Message } from '@sv/core';
import { ldapError } from '../errors.js';
import { children, leaf, list, optionalText, text } from '../fields.js';
import { readAttributes, readTexts, writeAttributes, writeTexts } from './attributes.js';
import { ENUMERATED, SEQUENCE } from './ber.js';
import { readControls, writeControls } from './controls.js';
import { RESULTS } from './enumerations.js';
import { readExtendedResponse, readIntermediate, writeExtendedResponse, writeIntermediate } from './extended.js';
import {
  EXTENDED_RESPONSE,
  INTERMEDIATE,
  isPartial,
  responseNames,
  responseTags,
  SEARCH_ENTRY,
  SEARCH_REFERENCE,
} from './operations.js';
import { Reader } from './reader.js';
import { Writer } from './writer.js';

const REFERRAL = 0xa3;
const SERVER_CREDENTIALS = 0x87;

/** The frames before the result. A reference or intermediate has as its `form` the number of entries before it. */
interface Parts {
  readonly entries: Field[];
  readonly references: Field[];
  readonly intermediates: Field[];
}

/** A search that was abandoned has no last frame, and so no `result`. */
export function decodeResponse(bytes: Buffer): Message {
  const reader = new Reader(bytes);
  const parts: Parts = { entries: [], references: [], intermediates: [] };
  const controls: Field[] = [];
  let result: Field[] | undefined;
  let id: number | undefined;
  do {
    if (result) throw reader.malformed('bytes follow the result');
    reader.enter(SEQUENCE);
    const frameId = reader.integer();
    if (frameId !== (id ?? frameId)) throw reader.malformed('the frames of one response have different ids');
    id = frameId;
    if (isPartial(reader.peek())) readPart(reader, parts);
    else {
      result = readResult(reader);
      readControls(reader, controls);
    }
    reader.leave();
  } while (reader.more());

  const fields = [leaf('id', String(id)), ...(result ?? [leaf('op', 'searchResponse')])];
  const isSearch = text(fields, 'op') === 'searchResponse';
  if (isSearch) fields.push(list('entries', parts.entries), list('references', placed(parts.references, parts)));
  else if (parts.entries.length + parts.references.length > 0) throw reader.malformed('only a search has entries');
  if (parts.intermediates.length > 0) fields.push(list('intermediates', placed(parts.intermediates, parts)));
  if (isSearch || controls[0]) fields.push(controls[0] ?? list('controls', []));
  return fields;
}

/** After the last entry is the usual place, which needs no note. */
function placed(items: readonly Field[], { entries }: Parts): Field[] {
  return items.map((item) => (Number(item.form) < entries.length ? item : { name: ITEM, value: item.value }));
}

function readPart(reader: Reader, parts: Parts): void {
  const tag = reader.peek();
  let value: Field[];
  if (tag === SEARCH_REFERENCE) value = [list('uris', readTexts(reader, tag))];
  else {
    reader.enter(tag);
    value = tag === SEARCH_ENTRY ? [leaf('dn', reader.text()), readAttributes(reader)] : readIntermediate(reader);
    reader.leave();
  }
  readControls(reader, value);
  if (tag === SEARCH_ENTRY) parts.entries.push({ name: ITEM, value });
  else {
    const group = tag === INTERMEDIATE ? parts.intermediates : parts.references;
    group.push({ name: ITEM, value, form: String(parts.entries.length) });
  }
}

function readResult(reader: Reader): Field[] {
  const tag = reader.peek();
  const name = responseNames.get(tag);
  if (!name) throw reader.malformed('this is no operation that a server sends');
  reader.enter(tag);
  const fields = [
    leaf('op', name),
    leaf('result', RESULTS.nameOf(reader.integer(ENUMERATED))),
    leaf('matchedDN', reader.text()),
    leaf('diagnostic', reader.text()),
  ];
  if (reader.peek() === REFERRAL) fields.push(list('referral', readTexts(reader, REFERRAL)));
  if (reader.peek() === SERVER_CREDENTIALS) fields.push(leaf('serverCredentials', reader.text(SERVER_CREDENTIALS)));
  if (tag === EXTENDED_RESPONSE) readExtendedResponse(reader, fields);
  reader.leave();
  return fields;
}

export function encodeResponse(response: Message): Buffer {
  const writer = new Writer();
  if (response.length === 0) return writer.finish();
  const tag = responseTags.get(text(response, 'op'));
  if (!tag) throw ldapError('SV_LDAP_TEXT_FORM', `The op "${text(response, 'op')}" is not an LDAP response.`);
  const id = text(response, 'id');
  const entries = children(response, 'entries');
  let written = 0;
  for (const { item, tag, after } of asides(response, entries.length)) {
    while (written < after) writePart(writer, id, SEARCH_ENTRY, childrenOf(entries[written++]));
    writePart(writer, id, tag, childrenOf(item));
  }
  while (written < entries.length) writePart(writer, id, SEARCH_ENTRY, childrenOf(entries[written++]));
  const result = optionalText(response, 'result');
  if (result !== undefined) writeResult(writer, id, tag, result, response);
  return writer.finish();
}

interface Aside {
  readonly item: Field;
  readonly tag: number;
  readonly after: number;
}

function asides(response: Message, entries: number): Aside[] {
  const references = children(response, 'references');
  const intermediates = children(response, 'intermediates');
  if (references.length + intermediates.length === 0) return [];
  const place = (item: Field, tag: number): Aside => ({
    item,
    tag,
    after: Math.min(Number(item.form ?? entries) || 0, entries),
  });
  return [
    ...references.map((item) => place(item, SEARCH_REFERENCE)),
    ...intermediates.map((item) => place(item, INTERMEDIATE)),
  ].sort((a, b) => a.after - b.after);
}

function writePart(writer: Writer, id: string, tag: number, fields: Message): void {
  writer.open(SEQUENCE);
  writer.decimal(id, 'id');
  if (tag === SEARCH_REFERENCE) writeTexts(writer, fieldNamed(fields, 'uris'), tag);
  else {
    writer.open(tag);
    if (tag === INTERMEDIATE) writeIntermediate(writer, fields);
    else {
      writer.text(text(fields, 'dn'));
      writeAttributes(writer, children(fields, 'attributes'));
    }
    writer.close();
  }
  writeControls(writer, fields);
  writer.close();
}

function writeResult(writer: Writer, id: string, tag: number, result: string, response: Message): void {
  const referral = fieldNamed(response, 'referral');
  const credentials = optionalText(response, 'serverCredentials');
  writer.open(SEQUENCE);
  writer.decimal(id, 'id');
  writer.open(tag);
  writer.integer(RESULTS.codeOf(result), ENUMERATED);
  writer.text(text(response, 'matchedDN'));
  writer.text(text(response, 'diagnostic'));
  if (referral) writeTexts(writer, referral, REFERRAL);
  if (credentials !== undefined) writer.text(credentials, SERVER_CREDENTIALS);
  if (tag === EXTENDED_RESPONSE) writeExtendedResponse(writer, response);
  writer.close();
  writeControls(writer, response);
  writer.close();
}
