import { type Field, ITEM } from '@sv/core';
import { itemsOf, leaf, list, textOf, valuesOf } from '../fields.js';
import { type Dn, parseDn } from '../schema/dn.js';
import { standardClass, withSuperclasses } from '../schema/standard-classes.js';
import { attributeOf } from './entry.js';
import type { AttributeType, Server } from './server.js';

/** An entry's attributes while they are being changed. Those that are left alone stay shared with the original. */
export class AttributeSet {
  readonly fields: Field[];
  readonly #server: Server;

  constructor(server: Server, attributes: readonly Field[] = []) {
    this.#server = server;
    this.fields = [...attributes];
  }

  values(type: AttributeType): string[] | undefined {
    const attribute = this.fields[this.#indexOf(type)];
    return attribute && valuesOf(attribute);
  }

  has(type: AttributeType, value?: string): boolean {
    const attribute = this.fields[this.#indexOf(type)];
    if (!attribute || value === undefined) return attribute !== undefined;
    const wanted = type.normalise(value);
    return itemsOf(attribute).some((item) => type.normalise(textOf(item)) === wanted);
  }

  /** Adds the values that are new. Returns the index of the first that is not, or -1. */
  add(type: AttributeType, values: readonly string[]): number {
    const at = this.#indexOf(type);
    const items = [...itemsOf(this.fields[at])];
    const held =
      items.length + values.length > 1 ? new Set(items.map((item) => type.normalise(textOf(item)))) : undefined;
    let repeated = -1;
    values.forEach((value, index) => {
      if (held?.size !== undefined && held.size === held.add(type.normalise(value)).size) {
        if (repeated < 0) repeated = index;
      } else items.push(leaf(ITEM, this.#stored(type, value)));
    });
    if (items.length > 0)
      this.fields[at < 0 ? this.fields.length : at] = list(this.fields[at]?.name ?? type.name, items);
    return repeated;
  }

  /** Removes the values that are there. Returns the index of the first that is not, or -1. */
  delete(type: AttributeType, values: readonly string[]): number {
    const at = this.#indexOf(type);
    const attribute = this.fields[at];
    if (!attribute) return 0;
    const held = new Map(itemsOf(attribute).map((item) => [type.normalise(textOf(item)), item]));
    const missing = values.map((value) => held.delete(type.normalise(value))).indexOf(false);
    if (held.size > 0) this.fields[at] = list(attribute.name, [...held.values()]);
    else this.fields.splice(at, 1);
    return missing;
  }

  remove(type: AttributeType): void {
    const at = this.#indexOf(type);
    if (at >= 0) this.fields.splice(at, 1);
  }

  replace(type: AttributeType, values: readonly string[]): void {
    if (values.length > 0 && this.#server.has('replacesInPlace')) this.set(type, []);
    else this.remove(type);
    this.add(type, values);
  }

  /** Stores the values as they are, in the attribute's present place. */
  set(type: AttributeType, values: readonly string[]): void {
    const at = this.#indexOf(type);
    this.fields[at < 0 ? this.fields.length : at] = attributeOf(type.name, values);
  }

  /** Returns true if any was missing. */
  addNamingValues(dn: Dn): boolean {
    let added = false;
    for (const { type, value } of dn.rdn) {
      if (this.has(this.#server.typeOf(type), value)) continue;
      if (!this.#server.has('omitsNamingValues')) this.add(this.#server.typeOf(type), [value]);
      added = true;
    }
    return added;
  }

  addSuperclasses(): void {
    if (!this.#server.has('storesSuperclasses')) return;
    const type = this.#server.typeOf('objectClass');
    this.add(type, withSuperclasses(this.values(type) ?? []));
  }

  #indexOf({ id }: AttributeType): number {
    for (let at = 0; at < this.fields.length; at++) {
      if (this.#server.typeOf((this.fields[at] as Field).name).id === id) return at;
    }
    return -1;
  }

  #stored({ syntax }: AttributeType, value: string): string {
    if (syntax === 'dn' && !this.#server.has('keepsNamesAsWritten')) return parseDn(value)?.text ?? value;
    if (syntax !== 'class' || this.#server.has('keepsTypesAsWritten')) return value;
    return this.#server.classes.get(value.toLowerCase()) ?? standardClass(value)?.name ?? value;
  }
}
