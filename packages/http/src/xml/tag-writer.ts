import { type Field, printValue, type Side } from '@sv/core';
import { type Markup, type Qualifier, type XmlForm, XSI, xmlFormOf } from './form.js';
import { namespaceIn, prefixIn, type Scope } from './scope.js';
import { escapeAttribute, validName } from './text.js';

export interface XmlOptions {
  readonly from: Side;
  /** Writes one namespace in the place of another. */
  readonly swap?: readonly [recorded: string, wanted: string];
}

export interface WrittenTag {
  readonly prefix: string;
  /** Each with a space before it. */
  readonly attributes: string;
  readonly scope: Scope;
  /** By the names of the elements that it was written for. */
  spelled?: Map<string, Spelled>;
}

export interface Spelled {
  readonly opening: string;
  readonly closing: string;
}

/** Writes what a start tag holds as `form` has it, and declares whatever else it needs in this scope. */
export class TagWriter {
  private text = '';
  private added = '';
  private readonly declared = new Map<string, string>();
  private readonly written = new Set<string>();

  constructor(
    private scope: Scope,
    private readonly options: XmlOptions,
  ) {}

  write(form: XmlForm, attributes: readonly Field[], isEmpty: boolean): WrittenTag {
    const markup = this.declare(form.markup);
    const prefix = this.prefixFor(form, true);
    let next = 0;
    for (const item of markup) {
      if (item[0] === '@') this.field(attributes[next++]);
      else this.markup(item, isEmpty, prefix);
    }
    for (const attribute of attributes.slice(next)) this.field(attribute);
    return { prefix, attributes: this.added + this.text, scope: this.scope, spelled: undefined };
  }

  /** Brings the form's declarations into scope, and gives the markup without those that are left out. */
  private declare(markup: readonly Markup[]): Markup[] {
    const borrowed = this.options.from === 'server' && markup.at(-1)?.[0] === 'client';
    return markup.filter((item) => {
      if (item[0] !== 'xmlns') return true;
      const namespace = this.swapped(item[2]);
      if (this.declared.has(item[1])) return false;
      if (borrowed && prefixIn(this.scope, namespace, true) !== undefined) return false;
      this.bind(item[1], namespace);
      return true;
    });
  }

  private markup(item: Markup, isEmpty: boolean, elementPrefix: string): void {
    if (item[0] === 'xmlns') this.text += declaration(item[1], this.swapped(item[2]));
    else if (item[0] === 'fixed') this.attribute({ prefix: item[1], namespace: item[2] }, item[3], item[4]);
    else if (item[0] === 'nil' && (isEmpty || !/^(?:true|1)$/.test(item[2]))) {
      this.attribute({ prefix: item[1], namespace: XSI }, 'nil', item[2]);
    } else if (item[0] === 'type') {
      // A type in no namespace cannot be named where the element itself needs the default one.
      if (item[3] === '' && elementPrefix === '' && namespaceIn(this.scope, '') !== '') return;
      const prefix = this.prefixFor({ prefix: item[2], namespace: item[3] }, true);
      this.attribute({ prefix: item[1], namespace: XSI }, 'type', qualified(prefix, item[4]));
    }
  }

  private field(field: Field | undefined): void {
    if (field === undefined) return;
    const name = validName(field.name.slice(1));
    this.attribute(xmlFormOf(field.form), name === 'xmlns' ? '_xmlns' : name, printValue(field));
  }

  private attribute(qualifier: Qualifier | undefined, name: string, value: string): void {
    const identity = `${name} ${this.swapped(qualifier?.namespace ?? '')}`;
    if (this.written.has(identity)) return;
    this.written.add(identity);
    const prefix = qualifier?.namespace ? this.prefixFor(qualifier, false) : '';
    this.text += ` ${qualified(prefix, name)}="${escapeAttribute(value)}"`;
  }

  private prefixFor(wanted: Qualifier, mayBeDefault: boolean): string {
    const namespace = this.swapped(wanted.namespace);
    const fits = (mayBeDefault || wanted.prefix !== '') && namespaceIn(this.scope, wanted.prefix) === namespace;
    const inScope = fits ? wanted.prefix : prefixIn(this.scope, namespace, mayBeDefault);
    if (inScope !== undefined) return inScope;
    const prefix = namespace === '' ? '' : this.freePrefix(wanted.prefix);
    if (this.declared.has(prefix)) return prefix;
    this.bind(prefix, namespace);
    this.added += declaration(prefix, namespace);
    return prefix;
  }

  /** Never one that is in use, since text such as a fault code may rely on it. */
  private freePrefix(wanted: string): string {
    let prefix = wanted;
    for (let count = 1; namespaceIn(this.scope, prefix) !== undefined; count++) prefix = `ns${count}`;
    return prefix;
  }

  private bind(prefix: string, namespace: string): void {
    this.declared.set(prefix, namespace);
    this.scope = { prefix, namespace, outer: this.scope };
  }

  private swapped(namespace: string): string {
    const { swap } = this.options;
    return swap?.[0] === namespace ? swap[1] : namespace;
  }
}

export function qualified(prefix: string, name: string): string {
  return prefix === '' ? name : `${prefix}:${name}`;
}

function declaration(prefix: string, namespace: string): string {
  return ` ${prefix === '' ? 'xmlns' : `xmlns:${prefix}`}="${escapeAttribute(namespace)}"`;
}
