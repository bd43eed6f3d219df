import { type Field, leafOfBytes } from '@sv/core';
import type * as Asn1 from 'asn1js';
import { ldapError } from '../errors.js';
import { leaf, textOf } from '../fields.js';
import { lazily } from '../lazy.js';
import { BOOLEAN, CONSTRUCTED, CONTEXT, ENUMERATED, INTEGER, OCTET_STRING, SEQUENCE, SET } from './ber.js';
import { Reader } from './reader.js';
import { Writer } from './writer.js';

const asn1 = lazily<typeof Asn1>('asn1js');

const NAMES = new Map([
  [BOOLEAN, 'boolean'],
  [INTEGER, 'integer'],
  [OCTET_STRING, 'string'],
  [ENUMERATED, 'enumerated'],
  [SEQUENCE, 'sequence'],
  [SET, 'set'],
]);
const TAGS = new Map([...NAMES].map(([tag, name]) => [name, tag]));
const LARGEST_PARSED = 4096;
const DEEPEST_PARSED = 8;

/**
 * The value of a control or an extended operation that we have no schema for: a tree of ASN.1 types if writing that
 * gives the same bytes again, and otherwise a leaf.
 */
export function readOpenValue(bytes: Buffer): Field {
  if (bytes[0] === SEQUENCE && bytes.length <= LARGEST_PARSED) {
    try {
      const tree = treeOf(asn1().fromBER(bytes).result, 0);
      const writer = new Writer();
      writeNode(writer, tree);
      if (writer.finish().equals(bytes)) return { name: 'value', value: [tree] };
    } catch {
      // These values need not be ASN.1 at all.
    }
  }
  return leaf('value', leafOfBytes(bytes));
}

function treeOf(block: Asn1.BaseBlock, depth: number): Field {
  const reader = new Reader(Buffer.from(block.valueBeforeDecodeView));
  const tag = reader.peek();
  const name = NAMES.get(tag) ?? `context${block.idBlock.tagNumber}`;
  if (block.idBlock.isConstructed && depth < DEEPEST_PARSED) {
    return { name, value: (block as Asn1.Constructed).valueBlock.value.map((inner) => treeOf(inner, depth + 1)) };
  }
  if (tag === BOOLEAN) return leaf(name, reader.boolean());
  return leaf(name, tag === INTEGER || tag === ENUMERATED ? String(reader.integer(tag)) : reader.text(tag));
}

export function writeOpenValue(writer: Writer, field: Field, tag: number): void {
  if (typeof field.value === 'string') writer.text(field.value, tag);
  else writeNodes(writer, field.value, tag);
}

function writeNodes(writer: Writer, nodes: readonly Field[], tag: number): void {
  writer.open(tag);
  for (const node of nodes) writeNode(writer, node);
  writer.close();
}

function writeNode(writer: Writer, node: Field): void {
  const tag = TAGS.get(node.name) ?? contextTag(node.name);
  if (typeof node.value !== 'string') writeNodes(writer, node.value, tag | CONSTRUCTED);
  else if (tag === BOOLEAN) writer.boolean(node.value);
  else if (tag === INTEGER || tag === ENUMERATED) writer.decimal(node.value, node.name, tag);
  else writer.text(textOf(node), tag);
}

function contextTag(name: string): number {
  const number = Number(/^context(\d+)$/.exec(name)?.[1]);
  if (number < 31) return CONTEXT | number;
  throw ldapError('SV_LDAP_TEXT_FORM', `"${name}" is not an ASN.1 type that a value can hold.`);
}
