import { Document, isMap, isScalar, isSeq, LineCounter, Pair, parseDocument, Scalar, YAMLMap, YAMLSeq } from 'yaml';
import { Problem } from '../api/request.js';
import type { Field, Message } from '../api/types.js';
import { childrenOf, ITEM } from './fields.js';

// Every scalar stays text as it is spelt, and a name may repeat, as in the text form itself.
const YAML_OPTIONS = { schema: 'failsafe', uniqueKeys: false } as const;
const LITERAL = /^(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)$/;
const REMEDY =
  'Write one "name: value" a line, indent what belongs to a field, and quote text with special characters.';

/** A message as YAML, for editing. */
export function printNotation(message: Message): string {
  const document = new Document(undefined, YAML_OPTIONS);
  document.contents = mapOf(message);
  return document.toString({ lineWidth: 0, blockQuote: false, doubleQuotedAsJSON: true, flowCollectionPadding: false });
}

/** What the notation does not show, such as namespaces, is taken from the same place in `original`. */
export function parseNotation(text: string, original: Message): Message {
  const lineCounter = new LineCounter();
  const { contents, errors } = parseDocument(text, { ...YAML_OPTIONS, lineCounter, prettyErrors: false });
  const [error] = errors;
  if (error) throw new Problem(`Line ${lineCounter.linePos(error.pos[0]).line}: ${error.message}.`, REMEDY);
  if (!isMap(contents)) throw new Problem('The request has no fields.', REMEDY);
  return fieldsOf(entriesOf(contents), original, false);
}

function mapOf(fields: Message): YAMLMap {
  const map = new YAMLMap();
  map.items = fields.map((field) => new Pair(scalarOf(field.name), nodeOf(field)));
  return map;
}

function nodeOf({ value, type }: Field): Scalar | YAMLMap | YAMLSeq {
  if (typeof value === 'string') return scalarOf(value, type === 'string' && LITERAL.test(value));
  if (type !== 'list') return mapOf(value);
  const list = new YAMLSeq();
  list.items = value.map(nodeOf);
  list.flow = value.every((item) => typeof item.value === 'string');
  return list;
}

function scalarOf(text: string, quoted: boolean = false): Scalar {
  const scalar = new Scalar(text);
  if (quoted || text === '' || /[\p{Cc}\u2028\u2029\ufeff]/u.test(text)) scalar.type = Scalar.QUOTE_DOUBLE;
  return scalar;
}

type Entry = readonly [name: string, node: unknown];

function entriesOf(map: YAMLMap): Entry[] {
  return map.items.map(({ key, value }) => [textOf(key), value]);
}

function textOf(node: unknown): string {
  if (node === null || isScalar(node)) return String(node?.value ?? '');
  throw new Problem('A name or value is not plain text.', 'Quote text that starts with *, [ or {.');
}

/** `typed` says whether this part of the message has types on the wire, as JSON has and XML has not. */
function fieldsOf(entries: readonly Entry[], originals: Message, typed: boolean): Field[] {
  const unused = [...originals];
  return entries.map(([name, node]) => {
    const at = unused.findIndex((field) => field.name === name);
    const original = at < 0 ? originals.findLast((field) => field.name === name) : unused.splice(at, 1)[0];
    const field = fieldOf(name, node, original, original && original.type !== 'list' ? !!original.type : typed);
    return original?.form === undefined ? field : { ...field, form: original.form };
  });
}

function fieldOf(name: string, node: unknown, original: Field | undefined, typed: boolean): Field {
  const children = childrenOf(original);
  if (isSeq(node)) {
    const items = node.items.map((item): Entry => [ITEM, item]);
    return { name, type: 'list', value: fieldsOf(items, children, typed) };
  }
  if (isMap(node)) return { name, value: fieldsOf(entriesOf(node), children, typed), ...(typed && { type: 'object' }) };
  const value = textOf(node);
  const isLiteral = isScalar(node) && node.type === Scalar.PLAIN && LITERAL.test(value);
  return { name, value, ...(typed && { type: isLiteral ? 'literal' : 'string' }) };
}
