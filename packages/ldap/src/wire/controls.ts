import { childrenOf, type Field, fieldNamed, ITEM, type Message } from '@sv/core';
import { children, leaf, list, optionalText, text } from '../fields.js';
import { PAGED_RESULTS } from '../oids.js';
import { BOOLEAN, OCTET_STRING, SEQUENCE } from './ber.js';
import { readOpenValue, writeOpenValue } from './open-values.js';
import { Reader } from './reader.js';
import type { Writer } from './writer.js';

const CONTROLS = 0xa0;

/** Appends the message's controls to `fields`, if it has any. */
export function readControls(reader: Reader, fields: Field[]): void {
  if (reader.peek() !== CONTROLS) return;
  const controls: Field[] = [];
  reader.enter(CONTROLS);
  while (reader.more()) controls.push({ name: ITEM, value: readControl(reader) });
  reader.leave();
  if (controls.length > 0) fields.push(list('controls', controls));
}

function readControl(reader: Reader): Field[] {
  reader.enter(SEQUENCE);
  const type = reader.text();
  const fields = [leaf('type', type)];
  if (reader.peek() === BOOLEAN) fields.push(leaf('critical', reader.boolean()));
  if (reader.peek() === OCTET_STRING) {
    const value = reader.bytes(OCTET_STRING);
    fields.push(...((type === PAGED_RESULTS && readPage(value)) || [readOpenValue(value)]));
  }
  reader.leave();
  return fields;
}

function readPage(value: Buffer): Field[] | undefined {
  try {
    const reader = new Reader(value);
    reader.enter(SEQUENCE);
    return [leaf('size', String(reader.integer())), leaf('cookie', reader.text())];
  } catch {
    // A faulty control is the server's to refuse; the message around it is sound.
    return undefined;
  }
}

export function writeControls(writer: Writer, message: Message): void {
  const controls = children(message, 'controls');
  if (controls.length === 0) return;
  writer.open(CONTROLS);
  for (const control of controls) writeControl(writer, childrenOf(control));
  writer.close();
}

function writeControl(writer: Writer, control: Message): void {
  const critical = optionalText(control, 'critical');
  const size = optionalText(control, 'size');
  const value = fieldNamed(control, 'value');
  writer.open(SEQUENCE);
  writer.text(text(control, 'type'));
  if (critical !== undefined) writer.boolean(critical);
  if (value) writeOpenValue(writer, value, OCTET_STRING);
  else if (size !== undefined) {
    writer.open(OCTET_STRING);
    writer.open(SEQUENCE);
    writer.decimal(size, 'size');
    writer.text(text(control, 'cookie'));
    writer.close();
    writer.close();
  }
  writer.close();
}

/** The fields of the message's control of this type. */
export function controlOf(message: Message, type: string): Message | undefined {
  for (const control of children(message, 'controls')) {
    if (text(childrenOf(control), 'type') === type) return childrenOf(control);
  }
  return undefined;
}
