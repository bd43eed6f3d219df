import { shared } from '../sharing.js';

export const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';

export interface Qualifier {
  readonly prefix: string;
  readonly namespace: string;
}

/** What a start tag holds besides the attributes that are fields. */
export type Markup =
  | readonly ['xmlns', prefix: string, namespace: string]
  | readonly ['type', xsiPrefix: string, prefix: string, namespace: string, name: string]
  | readonly ['nil', xsiPrefix: string, value: string]
  /** An attribute that is kept out of the text form. */
  | readonly ['fixed', prefix: string, namespace: string, name: string, value: string]
  /** The place of the next attribute that is a field. */
  | readonly ['@']
  /** The declarations are a client's, and a response need not repeat them. */
  | readonly ['client']
  /** The element's base64 text travels as an MTOM attachment. */
  | readonly ['xop', contentType: string];

export interface XmlForm extends Qualifier {
  readonly markup: readonly Markup[];
}

const ARITY = new Map(Object.entries({ xmlns: 3, type: 5, nil: 3, fixed: 5, '@': 1, client: 1, xop: 2 }));

/** Such as `<ns1|urn:bank xmlns|ns1|urn:bank`: words are separated by spaces, and their parts by bars. */
export function printXmlForm({ prefix, namespace, markup }: XmlForm): string {
  const words = [[prefix, namespace], ...markup].map((parts) => parts.map(escapePart).join('|'));
  return `<${words.join(' ')}`;
}

/** Undefined for no form, and for the form of a field that did not come from XML. */
export function xmlFormOf(form: string | undefined): XmlForm | undefined {
  return form?.startsWith('<') ? parsed(form) : undefined;
}

const parsed = shared((form): XmlForm => {
  const [[prefix = '', namespace = ''] = [], ...words] = form
    .slice(1)
    .split(' ')
    .map((word) => word.split('|').map(unescapePart));
  const markup = words.filter((parts) => ARITY.get(parts[0] ?? '') === parts.length) as unknown as Markup[];
  return { prefix, namespace, markup };
});

function escapePart(part: string): string {
  return /[%| \n]/.test(part) ? part.replace(/[%| \n]/g, encodeURIComponent) : part;
}

function unescapePart(part: string): string {
  return part.replace(/%(?:25|7C|20|0A)/g, decodeURIComponent);
}
