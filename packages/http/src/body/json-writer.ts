import { type Field, ITEM } from '@sv/core';
import { shared } from '../sharing.js';
import { LITERAL } from './json-reader.js';

/** The white space of a document. */
interface Layout {
  /** Empty if the document is on one line. */
  readonly lineEnd: string;
  readonly indent: string;
  readonly colon: string;
  readonly comma: string;
  readonly tail: string;
}

const FORM = /^json\|(\r?\n|)([ \t]*)\|( ?: ?)\|(\r?\n|)$/;
const OPENING = /^[[{](\r?\n[ \t]*)/;
const FIRST_COLON = /^[[\s]*\{\s*"(?:[^"\\]|\\.)*"( ?: ?)/;

/** The form that makes `writeJson` lay a document out as `text` is. */
export function jsonFormOf(text: string): string {
  const tail = text.endsWith('\n') ? text.slice(text.endsWith('\r\n') ? -2 : -1) : '';
  const opening = text.slice(0, 256);
  const margin = OPENING.exec(opening)?.[1] ?? '';
  return `json|${margin}|${FIRST_COLON.exec(opening)?.[1] ?? (margin === '' ? ':' : ': ')}|${tail}`;
}

export function isJsonForm(form: string | undefined): boolean {
  return form?.startsWith('json|') === true;
}

/** Valid JSON for any tree, whether or not it came from JSON. */
export function writeJson(field: Field): string {
  const layout = layoutOf(field.form ?? '');
  return valueText(field, layout, layout.lineEnd) + layout.tail;
}

export function escapeForJson(character: string): string {
  return character.replace(/./gs, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

const layoutOf = shared((form): Layout => {
  const [, lineEnd = '', indent = '', colon = ':', tail = ''] = FORM.exec(form) ?? [];
  return { lineEnd, indent, colon, comma: lineEnd === '' && colon !== ':' ? ', ' : ',', tail };
});

function valueText({ value, type }: Field, layout: Layout, margin: string): string {
  if (typeof value === 'string') return type === 'literal' && isLiteral(value) ? value : quote(value);
  const isList = type === 'list' || (type === undefined && value.length > 0 && value.every(isItem));
  if (value.length === 0) return isList ? '[]' : '{}';
  const inner = margin + layout.indent;
  let text = '';
  for (const member of isList ? value : withRepeatsAsLists(value)) {
    text += text === '' ? inner : layout.comma + inner;
    if (!isList) text += quote(member.name) + layout.colon;
    text += valueText(member, layout, inner);
  }
  return isList ? `[${text}${margin}]` : `{${text}${margin}}`;
}

/** Fields from XML or a form repeat a name where JSON has an array. Typed fields are left as their JSON had them. */
function withRepeatsAsLists(fields: readonly Field[]): readonly Field[] {
  if (fields.every((field) => field.type !== undefined)) return fields;
  const groups = new Map<string, Field[]>();
  for (const field of fields) {
    const group = groups.get(field.name);
    if (group === undefined) groups.set(field.name, [field]);
    else group.push(field);
  }
  if (groups.size === fields.length) return fields;
  return [...groups].flatMap(([name, group]): Field[] =>
    group.length === 1 ? group : [{ name, type: 'list', value: group }],
  );
}

function isItem(field: Field): boolean {
  return field.name === ITEM;
}

function isLiteral(text: string): boolean {
  LITERAL.lastIndex = 0;
  return LITERAL.test(text) && LITERAL.lastIndex === text.length;
}

function quote(text: string): string {
  return /[^ !#-[\]-\ud7ff]/.test(text) ? JSON.stringify(text) : `"${text}"`;
}
