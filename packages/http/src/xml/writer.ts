import { type Field, ITEM, printValue } from '@sv/core';
import { detached } from '../sharing.js';
import { type XmlForm, xmlFormOf } from './form.js';
import { TEXT } from './reader.js';
import { DOCUMENT_SCOPE, namespaceIn, type Scope } from './scope.js';
import { qualified, type Spelled, TagWriter, type WrittenTag, type XmlOptions } from './tag-writer.js';
import { escapeText, validName } from './text.js';

const SOAP_ENCODING = 'http://schemas.xmlsoap.org/soap/encoding/';
const NO_FIELDS: readonly Field[] = [];
const MOST_NAMES = 256;
const LONGEST_NAME = 128;

/** How each form was last written, and where. Replies of one kind repeat their tags in the same scopes. */
const latest = new WeakMap<XmlForm, { outer: Scope; options: XmlOptions; isEmpty: boolean; tag: WrittenTag }>();

/** Well-formed XML for any tree. A field without a form takes the namespace of its parent. */
export function writeXml(root: Field, options: XmlOptions): string {
  return element(root, root.name, { prefix: '', attributes: '', scope: DOCUMENT_SCOPE }, options);
}

function element(field: Field, name: string, parent: WrittenTag, options: XmlOptions): string {
  const { value } = field;
  const isLeaf = typeof value === 'string';
  const text = isLeaf && !(field.type === 'literal' && value === 'null') ? value : '';
  const children = isLeaf ? NO_FIELDS : value;
  const attributes = children.some(isAttribute) ? attributesOf(children) : NO_FIELDS;
  const isEmpty = text === '' && children.every(addsNoContent);
  const tag = startTag(xmlFormOf(field.form), attributes, isEmpty, parent, options);
  const { opening, closing } = spelled(tag, name);
  const content = isLeaf ? escapeText(text) : contentOf(children, tag, options);
  return content === '' ? `${opening.slice(0, -1)}/>` : opening + content + closing;
}

function spelled(tag: WrittenTag, name: string): Spelled {
  tag.spelled ??= new Map();
  let known = tag.spelled.get(name);
  if (known) return known;
  const spelling = qualified(tag.prefix, name === ITEM ? 'item' : validName(name));
  known = { opening: detached(`<${spelling}${tag.attributes}>`), closing: detached(`</${spelling}>`) };
  if (tag.spelled.size >= MOST_NAMES) tag.spelled.clear();
  if (name.length <= LONGEST_NAME) tag.spelled.set(name, known);
  return known;
}

function contentOf(children: readonly Field[], parent: WrittenTag, options: XmlOptions): string {
  let content = '';
  for (const child of children) {
    if (isAttribute(child)) continue;
    if (child.name === TEXT) content += escapeText(printValue(child));
    else if (child.type !== 'list' || typeof child.value === 'string') {
      content += element(child, child.name, parent, options);
    } else {
      for (const item of child.value) {
        content += element({ ...item, form: item.form ?? child.form }, child.name, parent, options);
      }
    }
  }
  return content;
}

function startTag(
  form: XmlForm | undefined,
  attributes: readonly Field[],
  isEmpty: boolean,
  { prefix, scope }: WrittenTag,
  options: XmlOptions,
): WrittenTag {
  if (form === undefined) {
    if (attributes.length === 0) return { prefix, attributes: '', scope };
    const inherited = { prefix, namespace: namespaceIn(scope, prefix) ?? '', markup: [] };
    return new TagWriter(scope, options).write(inherited, attributes, isEmpty);
  }
  if (attributes.length > 0) return new TagWriter(scope, options).write(form, attributes, isEmpty);
  const known = latest.get(form);
  if (known?.outer === scope && known.options === options && known.isEmpty === isEmpty) return known.tag;
  const tag = new TagWriter(scope, options).write(form, attributes, isEmpty);
  latest.set(form, { outer: scope, options, isEmpty, tag });
  return tag;
}

/** The length in a SOAP-encoded array's type (SOAP 1.1 section 5.4.2) follows the items that are written. */
function attributesOf(children: readonly Field[]): Field[] {
  const attributes = children.filter(isAttribute);
  return attributes.map((attribute) => {
    if (attribute.name !== '@arrayType' || xmlFormOf(attribute.form)?.namespace !== SOAP_ENCODING) return attribute;
    const items = children.filter((child) => !isAttribute(child) && child.name !== TEXT).length;
    return { ...attribute, value: printValue(attribute).replace(/\[\d+\]$/, `[${items}]`) };
  });
}

export function isAttribute({ name }: Field): boolean {
  return name.charCodeAt(0) === 0x40;
}

function addsNoContent(field: Field): boolean {
  return isAttribute(field) || (field.name === TEXT && field.value === '');
}
