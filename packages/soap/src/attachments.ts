import { childrenOf, type Field, textAt } from '@sv/core';
import {
  type MediaType,
  mediaTypeOf,
  type Part,
  printXmlForm,
  type Reading,
  splitParts,
  TEXT,
  xmlFormOf,
} from '@sv/http';

const XOP = 'http://www.w3.org/2004/08/xop/include';
const INCLUDE_FORM = printXmlForm({ prefix: 'xop', namespace: XOP, markup: [['xmlns', 'xop', XOP]] });

export const XOP_MEDIA_TYPE = 'application/xop+xml';

/** A multipart/related body (RFC 2387), as MTOM and SOAP with Attachments use it. */
export interface Package {
  readonly root: Part;
  readonly others: readonly Part[];
}

export function openPackage(bytes: Buffer, media: MediaType, { allowance }: Reading): Package | undefined {
  const parts = splitParts(bytes, media, allowance) ?? [];
  const start = withoutBrackets(media.parameters.get('start'));
  const root = parts.find((part) => start !== undefined && idOf(part) === start) ?? parts[0];
  return root && { root, others: parts.filter((part) => part !== root) };
}

export function mediaOfPart(part: Part): MediaType {
  return mediaTypeOf(textAt(part.headers, 'content-type') ?? '');
}

export function newPart(id: string, contentType: string, bytes: Buffer): Part {
  const headers = [
    { name: 'content-type', value: contentType, form: 'Content-Type' },
    { name: 'content-transfer-encoding', value: 'binary', form: 'Content-Transfer-Encoding' },
    { name: 'content-id', value: `<${id}>`, form: 'Content-ID' },
  ];
  return { headers, bytes };
}

/**
 * Puts each part that an `xop:Include` refers to in its place as base64, which is the message that MTOM stands for
 * (XOP section 3.2). Also gives the parts that nothing refers to.
 */
export function inlineParts(root: Field, parts: readonly Part[]): { root: Field; unused: Part[] } {
  const byId = new Map(parts.map((part) => [idOf(part), part]));
  const used = new Set<Part>();
  const inline = (field: Field): Field => {
    if (typeof field.value === 'string') return field;
    const include = field.value.find((child) => child.name === 'Include' && xmlFormOf(child.form)?.namespace === XOP);
    const part = include && byId.get(referenceOf(include));
    const form = xmlFormOf(field.form);
    // MTOM section 4.3.1.1 allows one reference to each part; more would multiply the size of the message.
    if (part === undefined || used.has(part) || form === undefined) return { ...field, value: field.value.map(inline) };
    used.add(part);
    const text = part.bytes.toString('base64');
    const attributes = field.value.filter((child) => child !== include);
    return {
      name: field.name,
      value: attributes.length === 0 ? text : [...attributes, { name: TEXT, value: text }],
      form: printXmlForm({ ...form, markup: [['xop', mediaOfPart(part).text], ...form.markup] }),
    };
  };
  return { root: inline(root), unused: parts.filter((part) => !used.has(part)) };
}

/** The reverse of `inlineParts`: adds to `parts`, and gives the element with references to them. */
export function extractParts(field: Field, parts: Part[]): Field {
  const [mark] = xmlFormOf(field.form)?.markup ?? [];
  const text = typeof field.value === 'string' ? field.value : textAt(field.value, TEXT);
  if (mark?.[0] === 'xop' && text !== undefined) {
    const bytes = Buffer.from(text, 'base64');
    // XOP may only replace canonical base64.
    if (bytes.toString('base64') !== text) return field;
    const id = `part${parts.length + 1}@sv`;
    parts.push(newPart(id, mark[1] || 'application/octet-stream', bytes));
    const include = { name: 'Include', value: [{ name: '@href', value: `cid:${id}` }], form: INCLUDE_FORM };
    return { ...field, value: [...childrenOf(field).filter(({ name }) => name !== TEXT), include] };
  }
  if (typeof field.value === 'string') return field;
  return { ...field, value: field.value.map((child) => extractParts(child, parts)) };
}

function idOf(part: Part): string | undefined {
  return withoutBrackets(textAt(part.headers, 'content-id'));
}

function withoutBrackets(id: string | undefined): string | undefined {
  return id?.replace(/^<|>$/g, '');
}

/** RFC 2392: a `cid:` URL is the Content-ID, percent-encoded. */
function referenceOf(include: Field): string {
  return (textAt(childrenOf(include), '@href') ?? '')
    .replace(/^cid:/i, '')
    .replace(/%[0-7][\da-f]/gi, decodeURIComponent);
}
