import { entryOf, spread } from '../formats/collections.js';
import { concatPaths, parentPath, pathBelow } from '../message/path.js';
import { isDistinctive, isIdentifierName } from '../mining/lexicon.js';
import { bestBy, shareOf } from '../mining/tally.js';
import { canonical, HIDDEN, sameValue, textOf } from '../rules/value.js';
import { endsLife } from '../states/life-cycles.js';
import type { Part, Touch } from '../states/touches.js';
import type { RecordType } from './record-type.js';
import { type Column, readColumn, type View } from './views.js';

/** Two touches that must show a record alike, since nothing can have changed it between them. */
type Pair = readonly [own: Touch, other: Touch];

const MOST_PAIRS = 80;
const REACH = 6;

/**
 * Decides which field of the record each column of each view shows. A name is only a first guess: replies may use one
 * name for different things, and different names for one. Reads found fields; a write's reply founds only `wanted` ones.
 */
export function assignColumns(type: RecordType, wanted: ReadonlySet<string>): void {
  const pairs = pairsOf(type);
  const rank = ([part, view]: [Part, View]): number =>
    (view.isRead ? (part.listing ? 1 : 2) : Number(part.creates) / 2) * 1e6 + view.offered.size;
  const views = [...type.views].sort((a, b) => rank(b) - rank(a));
  const founded = new Set(
    views.flatMap(([, { isRead, offered }]) => [...offered.keys()].filter((name) => isRead || wanted.has(name))),
  );
  // A path that is a leaf in one reply and a container in another is taken whole.
  const outermost = (field: string): string => {
    let found = field;
    for (let path = parentPath(field); path !== ''; path = parentPath(path)) if (founded.has(path)) found = path;
    return found;
  };

  const fields = new Set<string>();
  const foundedByReads = new Set<string>();
  for (const [, view] of views) view.columns.clear();
  for (const [part, view] of views) {
    const own = pairs.get(part) ?? [];
    const strays: [string, Column][] = [];
    for (const [offered, offeredColumn] of view.offered) {
      if (offered === view.keyField && offered !== type.keyField && !view.isRead) continue;
      const whole = outermost(offered);
      const name =
        view.isRead || fields.has(whole) || view.keyField !== undefined
          ? whole
          : (namesake(whole, foundedByReads) ?? whole);
      const column =
        whole === offered
          ? offeredColumn
          : { path: concatPaths(view.anchor, pathBelow(view.prefix, whole) ?? ''), isList: false };
      const presumption = foundedByReads.has(name) ? 1 : 0;
      if (fields.has(name) && (agreement(column, name, own, type) ?? presumption) >= 0.5)
        view.columns.set(name, column);
      else if (!strays.some(([other]) => other === name)) strays.push([name, column]);
    }
    const known = [...fields];
    for (const [name, column] of strays) {
      const twin = isTelling(column, own)
        ? bestBy(known, (field) => agreement(column, field, own, type, true) ?? 0)
        : undefined;
      if (twin !== undefined && (agreement(column, twin, own, type, true) ?? 0) >= 0.9) {
        if (!view.columns.has(twin)) view.columns.set(twin, column);
      } else if (fields.has(name) && !foundedByReads.has(name) && (agreement(column, name, own, type) ?? 1) >= 0.5) {
        view.columns.set(name, column);
      } else if (view.isRead || (wanted.has(name) && !fields.has(name) && !endsLife(type.cycle, part))) {
        const field = fields.has(name)
          ? `${HIDDEN}${name.replaceAll('/', ' ')} in ${part.outcome.operation.type.name.replaceAll('/', ' ')}`
          : name;
        fields.add(field);
        if (view.isRead) foundedByReads.add(field);
        view.columns.set(field, column);
      }
    }
  }
  for (const field of type.fields) if (!field.startsWith(HIDDEN)) type.fields.delete(field);
  for (const field of fields) type.fields.add(field);
}

/** The one field of which this is the name inside a wrapper. */
function namesake(name: string, fields: ReadonlySet<string>): string | undefined {
  const alike = name.startsWith('(')
    ? []
    : [...fields].filter(
        (field) => name.endsWith(`/${field}`) && name.split('/').length === field.split('/').length + 1,
      );
  return alike.length === 1 && !/^(prev|old|before|from|to)/i.test(name) && !isIdentifierName(name)
    ? alike[0]
    : undefined;
}

function pairsOf({ cycle, lives, views }: RecordType): Map<Part, Pair[]> {
  const pairs = new Map<Part, Pair[]>();
  const counts = new Map<Part, Map<Part, number>>();
  const add = (own: Touch, other: Touch): void => {
    const seen = entryOf(counts, own.part, () => new Map());
    const count = seen.get(other.part) ?? 0;
    if (own.part === other.part || count >= MOST_PAIRS / 2) return;
    seen.set(other.part, count + 1);
    entryOf(pairs, own.part, () => []).push([own, other]);
  };
  const leavesAlone = ({ part }: Touch): boolean =>
    part.outcome.refusal || views.get(part)?.isRead === true || part.outcome.operation.intent === 'read';
  for (const { touches } of lives.all) {
    for (const [at, touch] of touches.entries()) {
      for (const later of views.has(touch.part) ? touches.slice(at + 1, at + REACH) : []) {
        if (endsLife(cycle, later.part) && views.has(later.part)) add(later, touch);
        if (!leavesAlone(later)) break;
        if (!views.has(later.part)) continue;
        add(touch, later);
        add(later, touch);
      }
    }
  }
  return pairs;
}

/** The share of the pairs in which the column shows what the field was seen to hold; undefined without any. */
function agreement(
  column: Column,
  field: string,
  pairs: readonly Pair[],
  { views }: RecordType,
  isQuick = false,
): number | undefined {
  const verdicts: boolean[] = [];
  for (const [own, other] of pairs) {
    const shown = views.get(other.part)?.columns.get(field);
    if (!shown) continue;
    const [ours, theirs] = [readColumn(own, column), readColumn(other, shown)];
    // Two structures of one name are the same thing, even if one is shown in more detail.
    const isStructure =
      !isQuick && column.isList && shown.isList && textOf(ours) === undefined && textOf(theirs) === undefined;
    verdicts.push(isStructure || sameValue(ours, theirs));
    if (isQuick && verdicts.length === 3 && !verdicts.includes(true)) break;
  }
  return verdicts.length === 0 ? undefined : shareOf(verdicts, Boolean);
}

/** Agreement means something only if the values vary, or are too particular to meet by chance. */
function isTelling(column: Column, pairs: readonly Pair[]): boolean {
  const values = spread(pairs, MOST_PAIRS)
    .map(([own]) => readColumn(own, column))
    .filter((value) => value.length > 0);
  const texts = new Set(values.map(canonical));
  const records = new Set(pairs.map(([own]) => own.storedKey));
  return (
    texts.size >= 3 || (texts.size >= Math.min(2, records.size) && texts.size > 0 && [...texts].every(isDistinctive))
  );
}
