import {
  type Codec,
  type Field,
  ITEM,
  isPositional,
  joinPath,
  type Message,
  type Side,
  splitPath,
  textAt,
} from '@sv/core';
import { conventionalKind, localName, type SecretKind } from './names.js';
import { userIsKey } from './strength.js';

/** What is known of every field at one path. */
export interface Spot {
  readonly path: string;
  /** The nearest name on the path that means something, in lower case. */
  readonly name: string;
  readonly kind: SecretKind | 'maybe' | undefined;
  /** The name of the field that holds it, likewise. */
  readonly parent: string;
  readonly from: Side;
}

interface Node extends Spot {
  readonly names: readonly string[];
  readonly children: Map<string, Node>;
}

export interface Rewriter {
  leaf(text: string, spot: Spot, field: Field): string;
  /** For the names of fields, and for what a codec keeps beside them. */
  label?(text: string): string;
}

/** Data can be used as field names, so the memo of paths needs a bound. */
const MOST_NODES = 50_000;

/** Walks the messages of one side of a protocol, and tells which fields are secret. */
export class SecretFields {
  readonly #named: string[][];
  #root = rootNode();
  #nodes = 0;

  /** `named` are the user's fields, each a path or the end of one. */
  constructor(
    private readonly codec: Codec,
    private readonly from: Side,
    named: readonly string[],
  ) {
    this.#named = named.map((path) => meaningful(splitPath(path)).map(comparable)).filter(({ length }) => length > 0);
  }

  /** Shares every subtree in which nothing changed. */
  rewrite(message: Message, rewriter: Rewriter): Message {
    if (this.#nodes > MOST_NODES) [this.#root, this.#nodes] = [rootNode(), 0];
    return this.#rewrite(message, this.#root, rewriter);
  }

  #rewrite(fields: readonly Field[], parent: Node, rewriter: Rewriter): readonly Field[] {
    let copy: Field[] | undefined;
    for (let at = 0; at < fields.length; at++) {
      const field = fields[at] as Field;
      const node = parent.children.get(field.name) ?? this.#addNode(parent, field.name);
      const value =
        typeof field.value === 'string'
          ? rewriter.leaf(
              field.value,
              isKeyAsUser(node, field.value, fields) ? { ...node, kind: 'token' } : node,
              field,
            )
          : this.#rewrite(field.value, node, rewriter);
      const name = rewriter.label?.(field.name) ?? field.name;
      const form = field.form && (rewriter.label?.(field.form) ?? field.form);
      if (value === field.value && name === field.name && form === field.form) continue;
      copy ??= [...fields];
      copy[at] = form === undefined ? { ...field, name, value } : { ...field, name, value, form };
    }
    return copy ?? fields;
  }

  #addNode(parent: Node, step: string): Node {
    const names = [...parent.names, step];
    const [name = '', outer = ''] = meaningful(names).reverse().map(localName);
    const node: Node = {
      names,
      path: joinPath(names),
      name: name.toLowerCase(),
      parent: outer.toLowerCase(),
      from: this.from,
      kind: this.#kindOf(names, name, parent),
      children: new Map(),
    };
    parent.children.set(step, node);
    this.#nodes++;
    return node;
  }

  #kindOf(names: readonly string[], name: string, parent: Node): Spot['kind'] {
    const role = this.codec.roleOf?.(names, this.from);
    const conventional = conventionalKind(name);
    if (role === 'secret') return conventional === 'password' ? 'password' : 'token';
    if (conventional !== undefined && conventional !== 'maybe' && role !== 'keyword') return conventional;
    if (parent.kind === 'personal') return 'personal';
    const steps = meaningful(names).map(comparable);
    const isNamed = this.#named.some((tail) => tail.every((step, at) => steps.at(at - tail.length) === step));
    if (isNamed) return 'personal';
    // XML uses `token` attributes for labels.
    return role === 'keyword' || names.at(-1)?.startsWith('@') ? undefined : conventional;
  }
}

function isKeyAsUser({ name, parent }: Spot, user: string, siblings: readonly Field[]): boolean {
  if (name !== 'user' || !parent.endsWith('authorization')) return false;
  return userIsKey(user, textAt(siblings, 'password') ?? '');
}

function rootNode(): Node {
  return { names: [], path: '', name: '', parent: '', from: 'client', kind: undefined, children: new Map() };
}

/** Leaves out the steps that only say "an item of", or "the text of". */
function meaningful(names: readonly string[]): string[] {
  const kept = names.filter((name) => !name.startsWith(ITEM));
  // Places matter in a message that has no names at all.
  return kept.every(isPositional) ? kept : kept.filter((name) => !isPositional(name));
}

function comparable(name: string): string {
  return localName(name).toLowerCase();
}
