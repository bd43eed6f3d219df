import { shared } from '../sharing.js';
import { foreignCharset } from './charset.js';

export type Syntax = 'json' | 'xml' | 'form' | 'multipart' | 'other';

export interface MediaType {
  /** The header's value; empty if there is none. */
  readonly text: string;
  /** Type and subtype in lower case. */
  readonly essence: string;
  readonly syntax: Syntax;
  readonly parameters: ReadonlyMap<string, string>;
  /** Set only where it is not UTF-8. */
  readonly charset: string | undefined;
}

const PARAMETER = /;\s*([^\s=;]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;]*))/g;

export const mediaTypeOf: (text: string) => MediaType = shared((text) => {
  const essence = (text.split(';', 1)[0] ?? '').trim().toLowerCase();
  const parameters = parametersOf(text);
  return { text, essence, syntax: syntaxOf(essence), parameters, charset: foreignCharset(parameters.get('charset')) };
});

/** The `; name=value` pairs of a header such as Content-Type or Content-Disposition. */
export function parametersOf(text: string): Map<string, string> {
  const parameters = new Map<string, string>();
  for (const [, name = '', inQuotes, bare = ''] of text.matchAll(PARAMETER)) {
    parameters.set(name.toLowerCase(), inQuotes?.replace(/\\(["\\])/g, '$1') ?? bare.trim());
  }
  return parameters;
}

export function withoutParameters(text: string, ...names: string[]): string {
  return text.replace(PARAMETER, (whole, name: string) => (names.includes(name.toLowerCase()) ? '' : whole));
}

function syntaxOf(essence: string): Syntax {
  if (/[/+]json$|\/x-amz-json/.test(essence)) return 'json';
  // Pages and pictures are documents to be served as they are, and often have a DOCTYPE.
  if (/[/+]xml$/.test(essence)) return /xhtml|svg/.test(essence) ? 'other' : 'xml';
  if (essence === 'application/x-www-form-urlencoded') return 'form';
  return essence.startsWith('multipart/') ? 'multipart' : 'other';
}
