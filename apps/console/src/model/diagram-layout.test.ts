import fc from 'fast-check';
import { expect, test } from 'vitest';
import { layOut, statesAround, thinned } from './diagram-layout.js';

const labels = (_requestType, text) => ({ text, refusal: false });
const edge = (from, to, count = 1) => ({ from, to, requestType: 'get', outcome: 'ok', count, probability: 0.5 });
const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

test('every transition is listed or counted, and no box covers another or leaves the drawing', () => {
  const states = ['absent', '__proto__', 'constructor', 'a state with a rather long name', ''];
  const state = fc.constantFrom(...states);
  const edges = fc.array(
    fc.tuple(state, state).map(([from, to]) => edge(from, to)),
    { maxLength: 40, size: 'max' },
  );
  const check = (given, room) => {
    const diagram = layOut(states, given, labels, room);
    const boxes = [...diagram.states, ...diagram.arrows];
    expect(boxes.reduce((sum, box) => sum + box.rows.length + box.omitted, 0)).toBe(given.length);
    expect(boxes.filter((a) => boxes.some((b) => a !== b && overlap(a, b)))).toEqual([]);
    expect(boxes.filter((box) => box.x + box.width > diagram.width || box.y + box.height > diagram.height)).toEqual([]);
  };
  fc.assert(fc.property(edges, fc.constantFrom(300, 30_000), check), { seed: 1, numRuns: 20 });
});

test("a part of a large diagram starts with the chosen state's busiest transitions", () => {
  const kind = {
    states: [...'abcde'],
    edges: [edge('a', 'b', 1), edge('a', 'c', 5), edge('c', 'd', 9), edge('d', 'e')],
  };
  expect(statesAround(kind, 'a', 3)).toEqual(['a', 'c', 'b']);
  expect(statesAround(kind, 'e', 3)).toEqual(['e', 'd', 'c']);
});

test('a dense automaton keeps its busiest arrows, and a way into and out of every state', () => {
  const states = [...'abcdefghij'];
  const edges = states.flatMap((from) => states.map((to, at) => edge(from, to, at + 1)));
  const moves = thinned(states, edges).filter(({ from, to }) => from !== to);
  expect(moves.length).toBeLessThan(30);
  expect(new Set(moves.map(({ to }) => to))).toEqual(new Set(states));
  expect(new Set(moves.map(({ from }) => from))).toEqual(new Set(states));
  expect(moves.filter(({ to }) => to === 'j')).toHaveLength(9);
});
