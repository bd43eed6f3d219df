import { groupBy } from '../formats/collections.js';
import { lastName } from '../message/path.js';
import type { Cell } from '../mining/cells.js';
import { isErrorPath, soundsLikeRefusal } from '../mining/lexicon.js';
import { countOf } from '../mining/tally.js';
import { isNull } from '../rules/value.js';
import type { Reply } from './reply.js';

const SHAPE_DEPTH = 4;
const MIN_OVERLAP = 0.5;
const MOST_SHAPES_COMPARED = 60;

/**
 * Splits replies by the fields that they have. Optional fields do not split them, and nor do fields that clients
 * write, since a service may store any.
 */
export function splitByShape(
  replies: readonly Reply[],
  isClientName: (name: string) => boolean,
  echoes: ReadonlySet<string>,
): Reply[][] {
  const cut = new Map<string, string>();
  const partOf = (path: string): string => {
    let part = cut.get(path);
    if (part === undefined) {
      const names = path.split('/').slice(0, SHAPE_DEPTH);
      const written = names.findIndex((name, depth) => depth > 0 && isClientName(name));
      part = (written < 0 ? names : [...names.slice(0, written), '*']).join('/');
      cut.set(path, part);
    }
    return part;
  };
  let last: { cells: readonly Cell[]; shape: string } | undefined;
  const shapes = groupBy(replies, ({ cells }) => {
    if (last && hasSameOutline(cells, last.cells)) return last.shape;
    const parts = new Set<string>();
    for (const { path, isList, value, text } of cells) {
      // A repeated field is missing when there is nothing to repeat, which leaves its parent empty.
      const isEmpty = value[0]?.type === undefined && (isList || !text);
      if (!isEmpty && !echoes.has(path) && !(isNull(value[0]) && path.includes('/')))
        parts.add(isNull(value[0]) ? `${path} null` : partOf(path));
    }
    last = { cells, shape: [...parts].sort().join('\n') };
    return last.shape;
  });
  if (shapes.size === 1) return [[...replies]];

  const all = [...shapes.keys()].map((shape) => (shape === '' ? [] : shape.split('\n')));
  const common = new Set(all[0]?.filter((part) => all.every((shape) => shape.includes(part))));
  const clusters: { shapes: string[][]; replies: Reply[] }[] = [];
  for (const [at, members] of [...shapes.values()].entries()) {
    const shape = all[at] as string[];
    let cluster = clusters.find((other) => other.shapes.some((known) => areAlike(known, shape, common)));
    if (!cluster) {
      cluster = { shapes: [], replies: [] };
      clusters.push(cluster);
    }
    if (cluster.shapes.length < MOST_SHAPES_COMPARED) cluster.shapes.push(shape);
    cluster.replies = cluster.replies.concat(members);
  }
  return clusters.map((cluster) => cluster.replies.sort((a, b) => a.event.index - b.event.index));
}

/** True if both have filled leaves at the same paths, as most replies of a long trace do. */
function hasSameOutline(a: readonly Cell[], b: readonly Cell[]): boolean {
  const isFilled = (cell: Cell | undefined): boolean => Boolean(cell?.text) && cell?.text !== 'null';
  return a.length === b.length && a.every((cell, at) => cell.path === b[at]?.path && isFilled(cell) && isFilled(b[at]));
}

function areAlike(a: readonly string[], b: readonly string[], common: ReadonlySet<string>): boolean {
  const differing = [...a.filter((part) => !b.includes(part)), ...b.filter((part) => !a.includes(part))];
  const shared = countOf(a, (part) => b.includes(part));
  if (shared < 8 && differing.some((part) => soundsLikeRefusal(lastName(part)) || isErrorPath(part))) return false;
  // Having none of the record's fields is more than lacking an optional one.
  if (differing.some((part) => part.endsWith('*')) && shared <= common.size && shared < 3) return false;
  return shared / (shared + differing.length) > MIN_OVERLAP;
}
