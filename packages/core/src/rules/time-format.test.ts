import { expect, test } from 'vitest';
import { formatTime, parseTime } from './time-format.js';

const INSTANT = Date.UTC(2031, 4, 6, 7, 8, 9, 12);

test.each([
  ['2020-01-01T00:00:00.000Z', '2031-05-06T07:08:09.012Z'],
  ['2020-01-01T00:00:00.000000+02:00', '2031-05-06T09:08:09.012000+02:00'],
  ['2020-01-01 00:00:00', '2031-05-06 07:08:09'],
  ['2020-01-01', '2031-05-06'],
  ['20200101000000Z', '20310506070809Z'],
  ['Wed, 01 Jan 2020 00:00:00 GMT', 'Tue, 06 May 2031 07:08:09 GMT'],
  ['Wed Jan 01 00:00:00 +0000 2020', 'Tue May 06 07:08:09 +0000 2031'],
  ['1577836800', '1935817689'],
  ['1577836800000', '1935817689012'],
])('a time like %s is written as %s and read back', (example, expected) => {
  expect(formatTime(example, INSTANT)).toBe(expected);
  const { instant, resolution } = parseTime(expected);
  expect(INSTANT - instant).toBeGreaterThanOrEqual(0);
  expect(INSTANT - instant).toBeLessThan(resolution);
});

test('other text is no time', () => {
  expect(['hello world', '5550123', '2020-99-01'].map(parseTime)).toEqual([undefined, undefined, undefined]);
});
