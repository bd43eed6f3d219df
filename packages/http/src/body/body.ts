import type { Field, Side } from '@sv/core';
import { unlessInvalid } from '../errors.js';
import { sharedText } from '../sharing.js';
import { decodeXml, encodeXml, XML_OPTIONS } from '../xml/document.js';
import { TEXT, type XmlDocument } from '../xml/reader.js';
import { isAttribute } from '../xml/writer.js';
import { decodeDocument, encodeEscaping } from './charset.js';
import {
  DOCUMENT,
  type ReadContent,
  type Reading,
  readLeaf,
  UNPARSED,
  type WrittenContent,
  writeLeaf,
} from './content.js';
import { readJson } from './json-reader.js';
import { escapeForJson, isJsonForm, jsonFormOf, writeJson } from './json-writer.js';
import { type MediaType, withoutParameters } from './media-type.js';
import { joinParts, splitParts } from './multipart.js';
import { partField, partOfField } from './parts.js';
import { readParameters, withListsSpread, writeParameters } from './percent.js';

const BODY = 'body';
const XML_FORM = 'xml|';
const FORM_DATA = 'multipart/form-data';

/** Content types under which JSON is often sent by mistake; `curl -d` uses the last. */
const MAY_HIDE_JSON = /^(?:|text\/(?:plain|html|javascript)|application\/(?:javascript|x-www-form-urlencoded))$/;

/** The `body` field. What does not parse as its content type stays one leaf. */
export function readBody(bytes: Buffer, media: MediaType, reading: Reading, depth = 1): ReadContent {
  if (media.syntax === 'multipart') {
    const body = multipartBody(bytes, media, reading, depth);
    if (body !== undefined) return { body, contentType: withoutParameters(media.text, 'boundary') };
  }
  const body = parsedBody(bytes, media, reading);
  if (body !== undefined) return { body };
  const value = readLeaf(bytes, media);
  return { body: media.syntax === 'other' ? { name: BODY, value } : { name: BODY, value, form: UNPARSED } };
}

/** The content type chooses the syntax, because the fields may have been copied from a message in another one. */
export function writeBody(body: Field, media: MediaType, from: Side): WrittenContent {
  const { value, form } = body;
  const isLeaf = typeof value === 'string';
  if (isLeaf && (form === UNPARSED || form === DOCUMENT || media.syntax !== 'json')) return writeLeaf(value, media);
  if (!isLeaf) {
    if (media.syntax === 'xml') return { data: encodeXml(documentOf(body, value), media, XML_OPTIONS[from]) };
    if (media.syntax === 'form' && !isJsonForm(form)) return { data: writeParameters(value, media.charset) };
    if (media.syntax === 'multipart') {
      const write = (part: Field, type: MediaType): WrittenContent => writeBody(part, type, from);
      const parts = withListsSpread(value).map((field) => partOfField(field, media.essence === FORM_DATA, write));
      return joinParts(parts, media.text);
    }
  }
  const data = encodeEscaping(writeJson(body), media.charset, escapeForJson);
  return media.text === '' && !isJsonForm(form) ? { data, contentType: 'application/json' } : { data };
}

function xmlBody({ margins, root }: XmlDocument): Field {
  return { name: BODY, value: [root], form: sharedText(XML_FORM + margins) };
}

function parsedBody(bytes: Buffer, media: MediaType, reading: Reading): Field | undefined {
  if (media.syntax === 'xml') {
    const document = decodeXml(bytes, media, reading);
    return document && xmlBody(document);
  }
  const opensJson = bytes[0] === 0x7b || bytes[0] === 0x5b;
  if (media.syntax === 'json' || (opensJson && MAY_HIDE_JSON.test(media.essence))) {
    const text = decodeDocument(bytes, media.charset) ?? '';
    const json = unlessInvalid(() => readJson(text, BODY, reading.allowance));
    return json && { name: BODY, value: json.value, type: json.type, form: sharedText(jsonFormOf(text)) };
  }
  if (media.syntax !== 'form') return undefined;
  const text = bytes.toString('latin1');
  const isForm = /^[^=<]*=/.test(text) && !/[^ -\xff]/.test(text);
  if (!isForm) return undefined;
  for (let at = text.indexOf('&'); at >= 0; at = text.indexOf('&', at + 1)) reading.allowance.spend(1);
  return { name: BODY, value: readParameters(text, media.charset) };
}

function multipartBody(bytes: Buffer, media: MediaType, reading: Reading, depth: number): Field | undefined {
  reading.allowance.checkDepth(depth);
  const read = (content: Buffer, type: MediaType): ReadContent => readBody(content, type, reading, depth + 1);
  const value = splitParts(bytes, media, reading.allowance)?.map((part, at) =>
    partField(part, at, media.essence === FORM_DATA, read),
  );
  return value && { name: BODY, value };
}

/** A document has one root, so anything else is wrapped in one. */
function documentOf({ form = '' }: Field, fields: readonly Field[]): XmlDocument {
  const [first] = fields;
  const isRoot = first && fields.length === 1 && first.type !== 'list' && first.name !== TEXT && !isAttribute(first);
  return {
    margins: form.startsWith(XML_FORM) ? form.slice(XML_FORM.length) : '',
    root: isRoot ? first : { name: BODY, value: fields },
  };
}
