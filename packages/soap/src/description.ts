import { createRequire } from 'node:module';
import { childrenOf, type Field, fieldNamed, type Message, printValue } from '@sv/core';
import { OWN_ORIGIN, pathOf, xmlFormOf } from '@sv/http';
import type * as FastXml from 'fast-xml-parser';
import { operationField } from './envelope.js';

const DESCRIPTION_ROOTS = new Map([
  ['definitions', 'http://schemas.xmlsoap.org/wsdl/'],
  ['description', 'http://www.w3.org/ns/wsdl'],
  ['schema', 'http://www.w3.org/2001/XMLSchema'],
]);

/** The elements of WSDL 1.1, WSDL 2.0, XML Schema and WS-Addressing that hold an address, and where they hold it. */
const ADDRESS_HOLDERS = new Map([
  ['address', ['location']],
  ['endpoint', ['address']],
  ['import', ['location', 'schemaLocation']],
  ['include', ['location', 'schemaLocation']],
  ['redefine', ['schemaLocation']],
  ['Address', ['#text']],
]);

/** The standards' own schemas and well-known addresses are not the service's to serve. */
const STANDARDS_BODY = /^https?:\/\/(?:[\w-]+\.)*(?:w3\.org|xmlsoap\.org|oasis-open\.org|ws-i\.org)\//i;
const ORIGIN = /^https?:\/\/[^/?#]+/i;
const ADDRESS_PLACE = /((?:\s(?:location|schemaLocation|address)\s*=\s*["']|[<:]Address>)\s*)([^\s"'<]+)/g;

const PARSING: FastXml.X2jOptions = {
  ignoreAttributes: false,
  attributeNamePrefix: '',
  removeNSPrefix: true,
  alwaysCreateTextNode: true,
  parseTagValue: false,
  // Addresses are looked up in the text again, so they must keep their spelling.
  processEntities: false,
  // The parser refuses names such as `constructor`, and only a few names matter here.
  transformTagName: (name) => (ADDRESS_HOLDERS.has(name) ? name : 'other'),
  maxNestedTags: Number.MAX_SAFE_INTEGER,
};

/** The library is loaded here, because serving seldom reads a description and would start slower for it. */
function parse(text: string): unknown {
  const { XMLParser } = createRequire(import.meta.url)('fast-xml-parser') as typeof FastXml;
  return new XMLParser(PARSING).parse(text);
}

export function isDescription(root: Field): boolean {
  const namespace = DESCRIPTION_ROOTS.get(root.name);
  return namespace !== undefined && namespace === xmlFormOf(root.form)?.namespace;
}

/** Points the addresses and imports of a WSDL or a schema at the service itself, whatever host they name. */
export function withOwnAddresses(text: string): string {
  const addresses = new Set(addressesIn(parse(text), ''));
  return text.replace(ADDRESS_PLACE, (whole, before: string, url: string) =>
    addresses.has(url) && !STANDARDS_BODY.test(url) ? before + url.replace(ORIGIN, OWN_ORIGIN) : whole,
  );
}

function* addressesIn(node: unknown, name: string): Generator<string> {
  if (typeof node !== 'object' || node === null) return;
  for (const [key, value] of Object.entries(node)) {
    if (typeof value !== 'string') yield* addressesIn(value, Array.isArray(node) ? name : key);
    else if (ADDRESS_HOLDERS.get(name)?.includes(key)) yield value;
  }
}

/**
 * Gives a request that has no envelope an `operation` that names the document it asks for, such as `/bank?wsdl` or
 * `/bank?xsd=1`. Servers take `wsdl` in any letter case.
 */
export function withDocumentOperation(request: Message): Message {
  const query = childrenOf(fieldNamed(request, 'query')).map((parameter) =>
    /^(?:wsdl|xsd)$/i.test(parameter.name) ? { ...parameter, name: parameter.name.toLowerCase() } : parameter,
  );
  const selectors = query
    .map((parameter) => `${parameter.name.toLowerCase()}=${printValue(parameter)}`.replace(/=$/, ''))
    .filter((selector) => /wsdl|xsd|schema|disco/i.test(selector));
  const operation = operationField(pathOf(request) + (selectors.length > 0 ? `?${selectors.join('&')}` : ''));
  return request.flatMap((field) => {
    if (field.name === 'operation') return [];
    if (field.name === 'query') return { ...field, value: query };
    return field.name === 'headers' ? [field, operation] : field;
  });
}
