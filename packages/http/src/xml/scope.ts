import { XML_NAMESPACE } from './form.js';

/** The namespace declarations in force, innermost first. The default namespace has the empty prefix. */
export interface Scope {
  readonly prefix: string;
  readonly namespace: string;
  readonly outer?: Scope;
}

export const DOCUMENT_SCOPE: Scope = { prefix: '', namespace: '', outer: { prefix: 'xml', namespace: XML_NAMESPACE } };

export function namespaceIn(scope: Scope, prefix: string): string | undefined {
  for (let at: Scope | undefined = scope; at !== undefined; at = at.outer) {
    if (at.prefix === prefix) return at.namespace;
  }
  return undefined;
}

/** A prefix that stands for `namespace` here. An attribute cannot use the default namespace. */
export function prefixIn(scope: Scope, namespace: string, mayBeDefault: boolean): string | undefined {
  for (let at: Scope | undefined = scope; at !== undefined; at = at.outer) {
    const usable = at.namespace === namespace && (mayBeDefault || at.prefix !== '');
    if (usable && namespaceIn(scope, at.prefix) === namespace) return at.prefix;
  }
  return undefined;
}
