import { type Field, fieldNamed, type Message } from '@sv/core';
import { leaf, optionalText, text } from '../fields.js';
import { PASSWORD_MODIFY } from '../oids.js';
import { CONTEXT, SEQUENCE } from './ber.js';
import { readOpenValue, writeOpenValue } from './open-values.js';
import { Reader } from './reader.js';
import type { Writer } from './writer.js';

/** RFC 3062 section 2: the optional parts of each value, in the order of their tags. */
const PASSWORD_REQUEST = ['dn', 'oldPassword', 'newPassword'];
const PASSWORD_RESPONSE = ['generatedPassword'];
const RESPONSE_NAME = 0x8a;
const RESPONSE_VALUE = 0x8b;

export function readExtendedRequest(reader: Reader, fields: Field[]): void {
  const name = reader.text(CONTEXT);
  fields.push(leaf('name', name));
  if (reader.peek() !== CONTEXT + 1) return;
  const value = reader.bytes(CONTEXT + 1);
  const parts = name === PASSWORD_MODIFY ? readParts(value, PASSWORD_REQUEST) : [];
  fields.push(...(parts.length > 0 ? parts : [readOpenValue(value)]));
}

export function writeExtendedRequest(writer: Writer, request: Message): void {
  writer.text(text(request, 'name'), CONTEXT);
  writeValue(writer, request, PASSWORD_REQUEST, CONTEXT + 1);
}

export function readExtendedResponse(reader: Reader, fields: Field[]): void {
  const named = reader.peek() === RESPONSE_NAME;
  if (named) fields.push(leaf('name', reader.text(RESPONSE_NAME)));
  if (reader.peek() !== RESPONSE_VALUE) return;
  const value = reader.bytes(RESPONSE_VALUE);
  // A generated password comes without the operation's name, so only its shape tells that it is a secret.
  const isPassword = !named && value[0] === SEQUENCE && value[2] === CONTEXT && value[3] === value.length - 4;
  fields.push(...(isPassword ? readParts(value, PASSWORD_RESPONSE) : [readOpenValue(value)]));
}

export function writeExtendedResponse(writer: Writer, response: Message): void {
  const name = optionalText(response, 'name');
  if (name !== undefined) writer.text(name, RESPONSE_NAME);
  writeValue(writer, response, PASSWORD_RESPONSE, RESPONSE_VALUE);
}

/** RFC 4511 section 4.13. */
export function readIntermediate(reader: Reader): Field[] {
  const fields: Field[] = [];
  if (reader.peek() === CONTEXT) fields.push(leaf('name', reader.text(CONTEXT)));
  if (reader.peek() === CONTEXT + 1) fields.push(readOpenValue(reader.bytes(CONTEXT + 1)));
  return fields;
}

export function writeIntermediate(writer: Writer, fields: Message): void {
  const name = optionalText(fields, 'name');
  if (name !== undefined) writer.text(name, CONTEXT);
  writeValue(writer, fields, [], CONTEXT + 1);
}

function readParts(value: Buffer, names: readonly string[]): Field[] {
  if (value.length === 0) return [];
  const reader = new Reader(value);
  reader.enter(SEQUENCE);
  return names.flatMap((name, at) => (reader.peek() === CONTEXT + at ? leaf(name, reader.text(CONTEXT + at)) : []));
}

function writeValue(writer: Writer, message: Message, parts: readonly string[], tag: number): void {
  const value = fieldNamed(message, 'value');
  if (value) writeOpenValue(writer, value, tag);
  else if (parts.some((name) => fieldNamed(message, name))) {
    writer.open(tag);
    writer.open(SEQUENCE);
    parts.forEach((name, at) => {
      if (fieldNamed(message, name)) writer.text(text(message, name), CONTEXT + at);
    });
    writer.close();
    writer.close();
  }
}
