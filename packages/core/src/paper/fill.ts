import { entryOf } from '../formats/collections.js';
import { splitAround } from '../formats/embedding.js';
import { type Pattern, parameterValue } from '../formats/request-type.js';
import { type Field, fieldAt, type Message } from '../message/message.js';
import { splitPath } from '../message/path.js';
import type { EqualityRule, Sample } from './paper-model.js';

export type Filler = (sample: Sample, request: Message, key: string | undefined) => Message | undefined;

/** The rules as a tree of field names, so that filling visits only the fields that lead to one. */
interface RuleNode {
  readonly below: Map<string, RuleNode>;
  fill?: (field: Field, sample: Sample, request: Message, key: string | undefined) => Field;
}

const LITERAL = /^(true|false|null|-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?)$/i;

/** Fills the slots that have an equality rule from the request, and leaves the others as the sample has them. */
export function compileFiller(rules: readonly EqualityRule[], type: Pattern): Filler {
  const root: RuleNode = { below: new Map() };
  for (const { slot, equals } of rules) {
    let node = root;
    for (const name of splitPath(slot)) node = entryOf(node.below, name, () => ({ below: new Map() }));
    node.fill = equals === undefined ? replaceKey : copier(equals, type);
  }
  return (sample, request, key) => {
    const fill = (fields: readonly Field[], { below }: RuleNode): Field[] =>
      fields.map((field) => {
        const node = below.get(field.name);
        if (!node) return field;
        if (typeof field.value !== 'string') return { ...field, value: fill(field.value, node) };
        return node.fill?.(field, sample, request, key) ?? field;
      });
    return sample.response && fill(sample.response, root);
  };
}

function copier(path: string, type: Pattern): RuleNode['fill'] {
  const names = splitPath(path);
  return (field, _, request) => {
    const source = fieldAt(request, names);
    if (typeof source?.value !== 'string') return field;
    const typed = field.type && source.type ? { ...field, type: source.type } : field;
    return withText(typed, parameterValue(type, path, source.value));
  };
}

function replaceKey(field: Field, sample: Sample, _: Message, key: string | undefined): Field {
  if (sample.key === undefined || key === undefined) return field;
  return withText(field, splitAround(String(field.value), sample.key).join(key));
}

/** A slot that held a number must be quoted when the client's text is not one. */
function withText(field: Field, value: string): Field {
  return field.type === 'literal' && !LITERAL.test(value) ? { ...field, value, type: 'string' } : { ...field, value };
}
