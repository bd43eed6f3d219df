import { childrenOf, type Field, fieldNamed, type Message } from '@sv/core';

export function leaf(name: string, value: string): Field {
  return { name, value };
}

export function list(name: string, items: readonly Field[]): Field {
  return { name, value: items, type: 'list' };
}

export function textOf(field: Field | undefined): string {
  return typeof field?.value === 'string' ? field.value : '';
}

/** The named leaf, or undefined if there is none. */
export function optionalText(fields: Message, name: string): string | undefined {
  const value = fieldNamed(fields, name)?.value;
  return typeof value === 'string' ? value : undefined;
}

export function text(fields: Message, name: string): string {
  return optionalText(fields, name) ?? '';
}

export function children(fields: Message, name: string): readonly Field[] {
  return childrenOf(fieldNamed(fields, name));
}

/** The items of a list. People who write messages by hand may give a lone value without the brackets. */
export function itemsOf(field: Field | undefined): readonly Field[] {
  if (field === undefined) return [];
  return typeof field.value === 'string' ? [field] : field.value;
}

export function valuesOf(field: Field | undefined): string[] {
  return itemsOf(field).map(textOf);
}
