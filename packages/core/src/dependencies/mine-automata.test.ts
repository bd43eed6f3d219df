import { expect, test } from 'vitest';
import { seededRandom } from '../random.js';
import { INITIAL_STATE, probabilities, statesOf } from './automaton.js';
import { mineAutomata } from './mine-automata.js';

const labelled = (traces) => traces.flatMap((labels, key) => [...labels].map((label) => ({ key: `${key}`, label })));
const printed = (automaton) => automaton.map(({ from, to, count }) => `${from}>${to} ${count}`);

function accepts(automaton, labels) {
  let states = [INITIAL_STATE];
  for (const label of labels) {
    states = automaton.filter((edge) => edge.label === label && states.includes(edge.from)).map(({ to }) => to);
  }
  return states.length > 0;
}

test('with k = 0 there is one state for each interaction type, and every edge is kept', () => {
  const { keyed } = mineAutomata(labelled(['aba', 'ac', 'b']), 0);
  expect(statesOf(keyed)).toEqual(['initial', 'a', 'b', 'c']);
  expect(printed(keyed)).toEqual(['initial>a 2', 'initial>b 1', 'a>b 1', 'a>c 1', 'b>a 1']);
});

test('a larger k keeps states apart whose futures differ', () => {
  const traces = labelled(['axb', 'cxd']);
  expect(accepts(mineAutomata(traces, 0).keyed, 'axd')).toBe(true);
  expect(accepts(mineAutomata(traces, 1).keyed, 'axd')).toBe(false);
  const longer = labelled(['axyb', 'cxyd']);
  expect([1, 2].map((k) => accepts(mineAutomata(longer, k).keyed, 'axyd'))).toEqual([true, false]);
});

test('keyless interactions have their own automaton and leave the state of a key alone', () => {
  const trace = [{ label: 'bind' }, { key: 'k', label: 'add' }, { label: 'unbind' }, { key: 'k', label: 'read' }];
  const { keyed, keyless } = mineAutomata(trace, 0);
  expect(printed(keyed)).toEqual(['initial>add 1', 'add>read 1']);
  expect(printed(keyless)).toEqual(['initial>bind 1', 'bind>unbind 1']);
});

test("an edge's probability is its share of its request type in its state", () => {
  const { keyed } = mineAutomata(labelled(['A', 'A', 'A', 'a', 'b']), 0);
  expect(keyed.map(probabilities(keyed, (label) => label.toLowerCase()))).toEqual([0.75, 0.25, 1]);
});

test.each([0, 1])('a known machine is recovered, judged on traces that were held out (k = %i)', (k) => {
  // Capitals are accepted and small letters refused: Open, Read, Close.
  const random = seededRandom(7);
  const walk = () => {
    let isOpen = false;
    return Array.from({ length: 8 }, () => {
      const request = 'ORC'[Math.floor(random() * 3)];
      if (isOpen === (request === 'O')) return request.toLowerCase();
      isOpen = request !== 'C';
      return request;
    });
  };
  const { keyed } = mineAutomata(labelled(Array.from({ length: 500 }, walk)), k);
  const swapCase = (label) => (label < 'a' ? label.toLowerCase() : label.toUpperCase());
  for (const labels of Array.from({ length: 100 }, walk)) {
    expect(accepts(keyed, labels)).toBe(true);
    expect(accepts(keyed, [...labels.slice(0, -1), swapCase(labels.at(-1))])).toBe(false);
  }
});
