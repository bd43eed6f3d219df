import { expect, test } from 'vitest';
import { atLeast, atMost, ratios, spread, withReport } from './report.js';
import { alternate } from './rounds.js';

test('a figure is the median, with the lowest and the highest', () => {
  expect(spread([30_456, 10_000, 20_049])).toBe('20,000 (10,000–30,500)');
  expect(spread([1, 2])).toBe('1.5 (1–2)');
});

test('a target is judged by the median of the ratios of each round', () => {
  const measured = ratios([9, 1, 4], [3, 2, 5]);
  expect(atLeast('speed', 1, measured)).toMatchObject({ measured: '0.8 (0.5–3)', met: false });
  expect(atMost('time', 1, measured).met).toBe(true);
});

test('contenders take turns, in reverse order every other round', async () => {
  let turn = 0;
  const turnsOf = await alternate(['a', 'b'], 3, () => ++turn);
  expect(turnsOf('a')).toEqual([1, 4, 5]);
  expect(turnsOf('b')).toEqual([2, 3, 6]);
});

test("a report replaces its own block and targets, and leaves the other sections' alone", () => {
  let page = 'Intro\n<!-- targets --><!-- /targets -->\n<!-- a --><!-- /a -->\n<!-- b --><!-- /b -->';
  page = withReport(page, 'a', { markdown: 'stale', targets: [atLeast('A', 2, [1])] });
  page = withReport(page, 'b', { markdown: 'other', targets: [atLeast('B', 2, [1])] });
  page = withReport(page, 'a', { markdown: 'new', targets: [atLeast('A', 2, [3])] });
  expect(page).toContain('|\n| A | at least 2 | 3 | yes |\n| B | at least 2 | 1 | **no** |\n\n<!-- /targets -->');
  expect(page).toContain('<!-- a -->\n\nnew\n\n<!-- /a -->\n<!-- b -->\n\nother\n\n<!-- /b -->');
});
