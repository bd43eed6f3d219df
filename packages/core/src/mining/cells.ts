import { groupBy } from '../formats/collections.js';
import { type Walk, walkerFor } from '../formats/observation.js';
import type { Interaction } from '../message/interaction.js';
import { type Field, forEachLeaf, type Message } from '../message/message.js';
import { childPath } from '../message/path.js';
import type { Codec, Role, Side } from '../plugin/codec.js';
import type { Value } from '../rules/value.js';

/** What the learner takes as one value: a leaf, an empty container, or a whole list. */
export interface Cell {
  readonly path: string;
  readonly value: Value;
  /** Undefined unless it is a leaf outside any list. */
  readonly text: string | undefined;
  readonly isList: boolean;
  readonly role: Role | undefined;
}

/** Cuts messages into cells. A field that is repeated in any message is a list in all of them. */
export class CellReader {
  readonly #walk: Walk;
  readonly #keywordsOf: (request: Message) => object;
  readonly #repeated: Record<Side, Set<string>> = { client: new Set(), server: new Set() };

  /** `keywordsOf` gives the paths that make a request's type, which count as keywords beside the codec's. */
  constructor(interactions: readonly Interaction[], codec: Codec, keywordsOf: (request: Message) => object) {
    this.#keywordsOf = keywordsOf;
    this.#walk = walkerFor(codec);
    for (const { request, response } of interactions) {
      this.#noteRepeats(request, 'client');
      if (response) this.#noteRepeats(response, 'server');
    }
  }

  isRepeated(path: string, from: Side): boolean {
    return this.#repeated[from].has(path);
  }

  /** Incidental fields are left out. */
  cells(message: Message | undefined, from: Side): Cell[] {
    const cells: Cell[] = [];
    const repeated = this.#repeated[from];
    const keywords = from === 'client' && message ? this.#keywordsOf(message) : undefined;
    this.#walk(message ?? [], from, ({ field, path, role }) => {
      if (role === 'incidental') return false;
      if (repeated.has(path)) {
        const group = cells.findLast((cell) => cell.path === path);
        if (group) (group.value as Field[]).push(field);
        else cells.push({ path, value: [field], text: undefined, isList: true, role });
        return false;
      }
      const text = typeof field.value === 'string' ? field.value : undefined;
      const isList = field.type === 'list';
      if (text === undefined && !isList && (field.value.length > 0 || (!field.type && from === 'client'))) return true;
      cells.push({
        path,
        value: [field],
        text,
        isList,
        role: keywords && Object.hasOwn(keywords, path) ? 'keyword' : role,
      });
      return false;
    });
    return cells;
  }

  /** The cells that carry data, and not the message's type or its pairing. */
  dataCells(message: Message | undefined, from: Side): Cell[] {
    return this.cells(message, from).filter(({ role }) => role !== 'keyword' && role !== 'correlation');
  }

  /** The data cells inside one item of the list at `listPath`, with paths from the item down. */
  itemCells(item: Field, listPath: string): Cell[] {
    const cells: Cell[] = [];
    collectCells(typeof item.value === 'string' ? [] : item.value, '', cells, (path) =>
      this.isRepeated(`${listPath}/${path}`, 'server'),
    );
    return cells;
  }

  #noteRepeats(message: Message, from: Side): void {
    const previous: string[] = [];
    this.#walk(message, from, ({ field, path, role, depth }) => {
      if (previous[depth] === path) this.#repeated[from].add(path);
      previous[depth] = path;
      previous[depth + 1] = '';
      return role !== 'incidental' && field.type !== 'list';
    });
  }
}

export function collectCells(
  fields: readonly Field[],
  parent: string,
  into: Cell[],
  isRepeated: (path: string) => boolean = () => false,
): void {
  for (const [name, value] of groupBy(fields, (field) => field.name)) {
    const path = childPath(parent, name);
    const [{ value: content, type }] = value as [Field];
    const isList = value.length > 1 || type === 'list' || isRepeated(path);
    if (!isList && typeof content !== 'string' && content.length > 0) collectCells(content, path, into, isRepeated);
    else
      into.push({
        path,
        value,
        text: !isList && typeof content === 'string' ? content : undefined,
        isList,
        role: undefined,
      });
  }
}

/** Every leaf's text, those inside lists too. */
export function textsIn(cells: readonly Cell[]): string[] {
  const texts: string[] = [];
  for (const { text, value } of cells) {
    if (text !== undefined) texts.push(text);
    else forEachLeaf(value, (inner) => texts.push(inner));
  }
  return texts;
}
