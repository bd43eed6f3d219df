import type { NearType } from '../emulator/types.js';
import { type Message, textAt } from '../message/message.js';
import { childPath, splitPath } from '../message/path.js';
import { cut } from './cut.js';
import { affixesAt, between, type Pattern } from './request-type.js';

type Difference = NearType['differences'][number];

const SHOWN = 3;
const NOTHING = '(nothing)';
/** Client text is quoted in replies and journals, so its length is bounded. */
const QUOTED_LENGTH = 80;

/** `texts` are the request's positional fields. */
export function nearestTypes(types: readonly Pattern[], request: Message, texts: readonly string[]): NearType[] {
  return types
    .map((type) => {
      const differences = differencesFrom(type, request, texts);
      return { type, differences, distance: differences.reduce((sum, each) => sum + costOf(each), 0) };
    })
    .sort((a, b) => a.distance - b.distance)
    .slice(0, SHOWN)
    .map(({ type, differences }) => ({ requestType: type.name, differences }));
}

function differencesFrom(type: Pattern, request: Message, texts: readonly string[]): Difference[] {
  const differences: Difference[] = [];
  const differ = (path: string, expected: string, actual = NOTHING): void => {
    differences.push({ path, expected: cut(expected, QUOTED_LENGTH), actual: cut(actual, QUOTED_LENGTH) });
  };
  const { under, length } = type.positions ?? { under: undefined, length: 0 };
  for (const [path, expected] of Object.entries(type.keywords)) {
    const actual = textAt(request, ...splitPath(path));
    if (actual !== expected && !(under === '' && actual?.toUpperCase() === expected)) differ(path, expected, actual);
  }
  if (under === undefined) return differences;
  for (let at = 0; at < length; at++) {
    const path = childPath(under, String(at));
    if (!type.parameters.includes(path)) continue;
    const affixes = affixesAt(type, path) ?? { prefix: '', suffix: '' };
    const text = texts[at];
    if (text === undefined || (under !== '' && between(affixes, text) === undefined)) {
      differ(path, `${affixes.prefix}{}${affixes.suffix}`, text);
    }
  }
  if (under !== '' && texts.length > length) {
    differ(childPath(under, String(length)), NOTHING, texts.slice(length).join('/'));
  }
  return differences;
}

/** From a half to one and a half: a misspelling costs less than another word, by the text that both ends share. */
function costOf({ expected, actual }: Difference): number {
  if (expected === NOTHING || actual === NOTHING) return 1.5;
  const [a, b] = [expected.toLowerCase(), actual.toLowerCase()];
  const shortest = Math.min(a.length, b.length);
  let head = 0;
  while (head < shortest && a[head] === b[head]) head++;
  let tail = 0;
  while (head + tail < shortest && a.at(-1 - tail) === b.at(-1 - tail)) tail++;
  return 1.5 - (head + tail) / Math.max(a.length, b.length);
}
