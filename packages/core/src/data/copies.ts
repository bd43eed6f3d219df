import { entryOf, groupBy, spread } from '../formats/collections.js';
import { concatPaths, lastName, pathBelow } from '../message/path.js';
import { bestBy, countOf } from '../mining/tally.js';
import type { Trace } from '../mining/trace.js';
import type { Copy } from '../model/default-model.js';
import { firstOf, fromRequest, PREVIOUS, type Source } from '../rules/source.js';
import { HIDDEN, isNull, sameValue, type Value, valueAt } from '../rules/value.js';
import { endsLife } from '../states/life-cycles.js';
import type { Part, Touch } from '../states/touches.js';
import { isEnriched } from './enrichment.js';
import { type RecordType, shownAfter } from './record-type.js';

const SAMPLE = 60;
const LOOK_AHEAD = 4;

export function mayWrite(part: Part, { cycle }: RecordType): boolean {
  return part.target !== undefined && !endsLife(cycle, part) && !part.outcome.refusal;
}

/** The request paths that the part's events have, key fields included. */
export function requestPathsOf(touches: readonly Touch[], { reader }: Trace): Set<string> {
  return new Set(
    spread(touches, 4 * SAMPLE).flatMap(({ event }) =>
      reader.dataCells(event.request, 'client').map(({ path }) => path),
    ),
  );
}

/** Finds the parts that store a whole section of their request under the same names. Each starts as a merge. */
export function findCopies(type: RecordType, trace: Trace): void {
  const following = new Map<Touch, readonly Touch[]>();
  const sampled = new Set([...type.touches.values()].flatMap((touches) => spread(touches, SAMPLE)));
  for (const { touches } of type.lives.all) {
    for (const [at, touch] of touches.entries())
      if (sampled.has(touch)) following.set(touch, touches.slice(at, at + LOOK_AHEAD));
  }
  const nextShown = (touch: Touch, field: string): Value | undefined => {
    for (const later of following.get(touch) ?? []) {
      if (later !== touch && !type.views.get(later.part)?.isRead && !later.part.outcome.refusal) return undefined;
      const shown = shownAfter(type, later, field);
      if (shown) return shown;
    }
    return undefined;
  };
  const named = groupBy(
    [...type.fields].filter((field) => !field.startsWith(HIDDEN)),
    (field) => lastName(field),
  );

  for (const [part, touches] of [...type.touches].sort(([a], [b]) => Number(b.creates) - Number(a.creates))) {
    if (part.target !== 0 || !mayWrite(part, type) || part.outcome.refusal || type.views.get(part)?.isRead) continue;
    const { targets, intent } = part.outcome.operation;
    const votes = new Map<string, { request: string; record: string; score: number; removes: boolean }>();
    for (const touch of spread(touches, SAMPLE)) {
      for (const { path, value } of trace.reader.dataCells(touch.event.request, 'client')) {
        const isKey = targets.some((target) => target.path === path && target.kind === type.kind.name);
        for (const field of isKey ? [] : (named.get(lastName(path)) ?? [])) {
          const [request, record] = withoutCommonEnding(path, field);
          if (request === '') continue;
          const vote = entryOf(votes, `${request}\n${record}`, () => ({ request, record, score: 0, removes: false }));
          const shown = nextShown(touch, field);
          if (isNull(value[0]) && shown?.length === 0) vote.removes = true;
          else
            vote.score +=
              (shown === undefined ? 0.2 : sameValue(shown, value) || isEnriched(value, shown) ? 1 : -1) -
              record.length / 1000;
        }
      }
    }
    // An update that sent no known field still sends fields, and most likely as the creating request does.
    const usual =
      votes.size === 0 && (intent === 'update' || intent === 'replace') && targets[0]?.isAddressed
        ? [...type.copies.values()][0]
        : undefined;
    const best = usual ? { ...usual, score: 1, removes: false } : bestBy(votes.values(), ({ score }) => score);
    if (!best || best.score <= 0) continue;
    const { request, record, removes } = best;
    const copy: Copy = { request, record, mode: 'merge', except: [], ...(removes && { nullRemoves: true }) };
    const paths = [...requestPathsOf(touches, trace)].flatMap((path) => pathBelow(request, path) ?? []);
    // Where the fields sit one level down, as in JSON:API, replacing that level would lose all the others.
    const isWrapped =
      countOf(paths, (path) => path.includes('/')) > 0 &&
      paths.every((path) => path.includes('/') || /^(id|type)$/.test(path)) &&
      paths.some((path) => !path.includes('/'));
    type.copies.set(part, {
      ...copy,
      mode:
        part.creates && intent === undefined
          ? 'merge'
          : intent === 'replace' && !isWrapped
            ? 'replace'
            : isWrapped
              ? 'mergeDeep'
              : 'merge',
    });
  }
}

function withoutCommonEnding(path: string, field: string): [string, string] {
  const [request, record] = [path.split('/'), field.split('/')];
  while (request.length > 0 && request.at(-1) === record.at(-1)) {
    request.pop();
    record.pop();
  }
  return [request.join('/'), record.join('/')];
}

/** Where the request has the value for this field, if the copy covers it. */
export function requestPathOf(copy: Copy, field: string): string | undefined {
  const below = field.startsWith(HIDDEN) ? undefined : pathBelow(copy.record, field);
  return below === undefined ? undefined : concatPaths(copy.request, below);
}

/** What the copy does to one field, as a rule for that field. */
export function ruleOfCopy(copy: Copy, field: string): Source | undefined {
  const path = requestPathOf(copy, field);
  if (path === undefined) return undefined;
  const given = fromRequest(path);
  if (copy.mode === 'replace') return given;
  const [top = '', ...deeper] = (pathBelow(copy.request, path) as string).split('/');
  if (copy.mode === 'mergeDeep' || deeper.length === 0) return firstOf(given, PREVIOUS);
  return { from: 'if', present: fromRequest(concatPaths(copy.request, top)), use: given, otherwise: PREVIOUS };
}

export function isSent(path: string | undefined, touches: readonly Touch[]): boolean {
  return path !== undefined && spread(touches, 4 * SAMPLE).some(({ event }) => valueAt(event.request, path).length > 0);
}
