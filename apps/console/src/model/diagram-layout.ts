import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel, type Point } from '@dagrejs/dagre';
import type { EdgeSummary, KindSummary } from '../api/types.js';
import { clippedAtWord, clippedInside, percent } from '../ui/format.js';
import type { OutcomeLabels } from './outcomes.js';

// The text is monospaced, so its size is known without a browser.
export const CHARACTER = 6.7;
export const LINE = 17;
export const PADDING = 9;
export const TITLE = 28;
const MOST_ROWS = 14;
const SPARE_ARROWS = 6;
const LONGEST_OPERATION = 44;
const LONGEST_OUTCOME = 36;
const PROBABILITY_CHARACTERS = 7;

export interface Row {
  readonly edge: EdgeSummary;
  readonly operation: string;
  readonly outcome: string;
  readonly probability: string;
  readonly refusal: boolean;
}

/** A table of transitions. `x` and `y` are its top left corner. */
export interface Box extends Point {
  readonly width: number;
  readonly height: number;
  readonly rows: readonly Row[];
  /** How many rarer rows found no room. */
  readonly omitted: number;
  /** Where the outcomes start. */
  readonly indent: number;
}

export interface Diagram {
  readonly width: number;
  readonly height: number;
  /** A state lists the transitions that stay in it, as in UML; drawn as loops they would bury the rest. */
  readonly states: readonly (Box & { readonly name: string })[];
  /** One arrow for all the transitions from one state to another. */
  readonly arrows: readonly (Box & { readonly points: readonly Point[] })[];
}

/** Up to `most` states, grown from `start` along the busiest transitions, so that they hang together. */
export function statesAround({ states, edges }: KindSummary, start: string, most: number): string[] {
  if (states.length <= most) return [...states];
  const busiest = edges.toSorted((a, b) => b.count - a.count);
  const chosen = new Set([start]);
  const own = busiest.filter(({ from }) => from === start);
  while (chosen.size < most) {
    const leadsOut = ({ from, to }: EdgeSummary): boolean => chosen.has(from) !== chosen.has(to);
    const next = own.find(leadsOut) ?? busiest.find(leadsOut);
    if (!next) break;
    chosen.add(next.from).add(next.to);
  }
  return [...chosen];
}

/**
 * The transitions among `states` that are worth an arrow: the busiest ways into and out of each state, then the busiest
 * of the rest. With all of them, a dense automaton takes seconds to lay out and cannot be read.
 */
export function thinned(states: readonly string[], edges: readonly EdgeSummary[]): EdgeSummary[] {
  const among = edges.filter(({ from, to }) => states.includes(from) && states.includes(to));
  const moves = among.filter(({ from, to }) => from !== to).sort((a, b) => b.count - a.count);
  const ways = states.flatMap((state) =>
    (['from', 'to'] as const).flatMap((end) => moves.find((move) => move[end] === state) ?? []),
  );
  const arrowOf = ({ from, to }: EdgeSummary): string => JSON.stringify([from, to]);
  const ranked = [...new Set([...ways, ...moves].map(arrowOf))];
  const drawn = new Set(ranked.slice(0, 2 * states.length + SPARE_ARROWS));
  return among.filter((edge) => edge.from === edge.to || drawn.has(arrowOf(edge)));
}

/** Runs across or down, whichever needs less shrinking to be `room` pixels wide. */
export function layOut(
  states: readonly string[],
  edges: readonly EdgeSummary[],
  labels: OutcomeLabels,
  room: number,
): Diagram {
  const across = layOutTowards('LR', states, edges, labels);
  if (across.width * 0.8 <= room) return across;
  const down = layOutTowards('TB', states, edges, labels);
  return down.width < across.width ? down : across;
}

function layOutTowards(
  rankdir: 'LR' | 'TB',
  states: readonly string[],
  edges: readonly EdgeSummary[],
  labels: OutcomeLabels,
): Diagram {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ rankdir, nodesep: 28, edgesep: 22, ranksep: 64, marginx: 16, marginy: 16 });
  const leaving = states.map((state) => edges.filter(({ from }) => from === state));
  const between = (from: number, to: number): EdgeSummary[] =>
    leaving[from]?.filter((edge) => edge.to === states[to]) ?? [];

  // Nodes go by number: the library keeps them in a plain object, where a recorded name could be `__proto__`.
  const nodes = states.map((name, at) => {
    const box = boxOf(between(at, at), labels);
    const width = Math.max(box.width, name.length * CHARACTER * 1.15 + 4 * PADDING);
    const place: NodeLabel = { width, height: TITLE + (box.rows.length > 0 ? box.height : 0) };
    graph.setNode(String(at), place);
    return { name, box, place };
  });
  const links = states.flatMap((_, from) =>
    states.flatMap((_, to) => {
      const own = from === to ? [] : between(from, to);
      if (own.length === 0) return [];
      const box = boxOf(own, labels);
      const place: EdgeLabel = { width: box.width, height: box.height, labelpos: 'c' };
      graph.setEdge(String(from), String(to), place);
      return [{ box, place }];
    }),
  );
  layout(graph);

  const { width = 0, height = 0 } = graph.graph();
  return {
    width,
    height,
    states: nodes.map(({ name, box, place }) => ({ name, ...placed(box, place) })),
    arrows: links.map(({ box, place }) => ({ ...placed(box, place), points: place.points ?? [] })),
  };
}

type Unplaced = Omit<Box, 'x' | 'y'>;

function placed(box: Unplaced, { x = 0, y = 0, width = 0, height = 0 }: NodeLabel | EdgeLabel): Box {
  return { ...box, x: x - width / 2, y: y - height / 2, width, height };
}

function boxOf(edges: readonly EdgeSummary[], labels: OutcomeLabels): Unplaced {
  const rows = edges
    .toSorted((a, b) => b.count - a.count)
    .slice(0, MOST_ROWS)
    .sort((a, b) => a.requestType.localeCompare(b.requestType))
    .map((edge): Row => {
      const { text, refusal } = labels(edge.requestType, edge.outcome);
      const operation = clippedInside(edge.requestType, LONGEST_OPERATION);
      return {
        edge,
        operation,
        outcome: clippedAtWord(text, LONGEST_OUTCOME),
        probability: percent(edge.probability),
        refusal,
      };
    });
  const widest = (column: 'operation' | 'outcome'): number => Math.max(0, ...rows.map((row) => row[column].length));
  const omitted = edges.length - rows.length;
  const indent = PADDING + (widest('operation') + 1.5) * CHARACTER;
  const width = indent + (widest('outcome') + PROBABILITY_CHARACTERS) * CHARACTER + PADDING;
  return { rows, omitted, indent, width, height: (rows.length + Math.sign(omitted)) * LINE + PADDING };
}
