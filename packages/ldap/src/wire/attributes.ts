import { type Field, ITEM } from '@sv/core';
import { itemsOf, leaf, list, textOf } from '../fields.js';
import { SEQUENCE, SET } from './ber.js';
import type { Reader } from './reader.js';
import type { Writer } from './writer.js';

export function readTexts(reader: Reader, tag: number): Field[] {
  const items: Field[] = [];
  reader.enter(tag);
  while (reader.more()) items.push(leaf(ITEM, reader.text()));
  reader.leave();
  return items;
}

export function writeTexts(writer: Writer, field: Field | undefined, tag: number): void {
  writer.open(tag);
  for (const item of itemsOf(field)) writer.text(textOf(item));
  writer.close();
}

export function readAttribute(reader: Reader): Field {
  reader.enter(SEQUENCE);
  const attribute = list(reader.text(), readTexts(reader, SET));
  reader.leave();
  return attribute;
}

export function writeAttribute(writer: Writer, attribute: Field): void {
  writer.open(SEQUENCE);
  writer.text(attribute.name);
  writeTexts(writer, attribute, SET);
  writer.close();
}

export function readAttributes(reader: Reader): Field {
  const attributes: Field[] = [];
  reader.enter(SEQUENCE);
  while (reader.more()) attributes.push(readAttribute(reader));
  reader.leave();
  return { name: 'attributes', value: attributes };
}

export function writeAttributes(writer: Writer, attributes: readonly Field[]): void {
  writer.open(SEQUENCE);
  for (const attribute of attributes) writeAttribute(writer, attribute);
  writer.close();
}

/** An attribute with one value, as in a compare or an equality filter. */
export function readAssertion(reader: Reader, tag: number): Field[] {
  reader.enter(tag);
  const assertion = leaf(reader.text(), reader.text());
  reader.leave();
  return [assertion];
}

export function writeAssertion(writer: Writer, assertion: Field | undefined, tag: number): void {
  writer.open(tag);
  writer.text(assertion?.name ?? '');
  writer.text(textOf(assertion));
  writer.close();
}
