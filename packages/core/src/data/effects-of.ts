import { spread } from '../formats/collections.js';
import { childrenOf } from '../message/message.js';
import { childPath, concatPaths, pathBelow } from '../message/path.js';
import type { Trace } from '../mining/trace.js';
import { type Copy, type Effect, PRESENT, type Write } from '../model/default-model.js';
import { firstOf, fromRequest, type Source } from '../rules/source.js';
import { HIDDEN, valueAt } from '../rules/value.js';
import type { Part } from '../states/touches.js';
import { isSent, requestPathOf, requestPathsOf, ruleOfCopy } from './copies.js';
import { type RecordType, shownAfter } from './record-type.js';

const SAMPLE = 200;

/** Turns the parts' rules into the effects of their outcomes. */
export function setEffects(types: readonly RecordType[], trace: Trace): void {
  for (const { outcomes } of trace.operations) for (const outcome of outcomes) outcome.effects = [];
  for (const type of types) {
    // An outcome has one effect on a target. Where it sometimes names a second record, that case says most.
    const parts = type.cycle.parts.toSorted((a, b) => Number(b.isPaired) - Number(a.isPaired));
    for (const part of parts) {
      const effect = effectOf(part, type, trace);
      if (!effect) continue;
      const { effects } = part.outcome;
      const known = effects.find(({ target }) => target === effect.target);
      if (!known) effects.push(effect);
      else if (!known.copy && known.writes.length === 0)
        Object.assign(known, { copy: effect.copy, writes: effect.writes });
      effects.sort((a, b) => a.target - b.target);
    }
  }
}

function effectOf(part: Part, type: RecordType, trace: Trace): Effect | undefined {
  const { target, becomes, renameTo } = part;
  if (target === undefined) return undefined;
  const copy = finishedCopy(part, type, trace);
  const writes: Write[] = [];
  for (const [path, rules] of type.rules) {
    const source = rules.get(part);
    if (source && !(copy && isCopied(source, copy, path, part)))
      writes.push({ path, source: renameTo === undefined ? source : withEitherKey(source, renameTo, target) });
  }
  if (becomes === undefined && renameTo === undefined && !copy && writes.length === 0) return undefined;
  const under = part.creates ? parentTargetOf(part) : undefined;
  return { target, becomes: becomes ?? (type.kind.isSingleton ? PRESENT : undefined), renameTo, under, copy, writes };
}

/** A request that may rename its record often does not, and then the key that it has stands for the new one. */
function withEitherKey(source: Source, newKey: number, oldKey: number): Source {
  if (source.from === 'text')
    return {
      ...source,
      parts: source.parts.map((part) => (typeof part === 'string' ? part : withEitherKey(part, newKey, oldKey))),
    };
  if (source.from === 'spelled' || source.from === 'converted')
    return { ...source, of: withEitherKey(source.of, newKey, oldKey) };
  return source.from === 'key' && source.target === newKey ? firstOf(source, { from: 'key', target: oldKey }) : source;
}

/** The target under which the part creates its record: the one that scopes its key, or else the one that it names. */
export function parentTargetOf({ outcome, target }: Part): number | undefined {
  const { targets } = outcome.operation;
  const own = targets[target ?? 0];
  const at =
    own?.within ??
    targets.findIndex(
      (other) => other.kind !== own?.kind && !other.issued && !other.isCredential && other.path !== undefined,
    );
  return at < 0 ? undefined : at;
}

function isCopied(source: Source, copy: Copy, field: string, part: Part): boolean {
  const text = JSON.stringify(source);
  const isNew =
    part.outcome.operation.targets[0]?.issued && text === JSON.stringify(fromRequest(requestPathOf(copy, field) ?? ''));
  return isNew || text === JSON.stringify(ruleOfCopy(copy, field));
}

/** Excepts from the copy what the record keeps whatever is sent, and what is sent but never comes back. */
function finishedCopy(part: Part, type: RecordType, trace: Trace): Copy | undefined {
  const copy = type.copies.get(part);
  if (!copy) return undefined;
  const touches = type.touches.get(part) ?? [];
  const visible = [...type.fields].filter((field) => !field.startsWith(HIDDEN));
  const kept = visible.filter((field) => {
    const path = requestPathOf(copy, field);
    if (path === undefined || type.rules.get(field)?.has(part)) return false;
    return (
      field === type.keyField ||
      copy.mode === 'replace' ||
      isSent(path, touches) ||
      (copy.mode === 'merge' && field.includes('/') && isSentAbove(path))
    );
  });
  const isWatched = type.lives.all.some((life) => {
    const at = life.touches.findIndex((touch) => touch.part === part);
    return (
      at >= 0 &&
      life.touches
        .slice(at)
        .some((touch) => visible.some((field) => field !== type.keyField && shownAfter(type, touch, field)))
    );
  });
  const { targets } = part.outcome.operation;
  const paths = requestPathsOf(touches, trace);
  const names = new Set(
    spread(touches, SAMPLE).flatMap(({ event }) =>
      childrenOf(valueAt(event.request, copy.request)[0]).map(({ name }) => name),
    ),
  );
  const unshown = [...paths, ...[...names].map((name) => childPath(copy.request, name))].flatMap((path) => {
    const below = pathBelow(copy.request, path);
    if (below === undefined) return [];
    const field = concatPaths(copy.record, below);
    const isField = visible.some(
      (other) => other === field || pathBelow(other, field) !== undefined || pathBelow(field, other) !== undefined,
    );
    const isData = [...paths].some((it) => it === path || pathBelow(path, it) !== undefined);
    const isOtherwiseUsed =
      !isData ||
      targets.some((target) => target.path === path || pathBelow(path, target.path ?? '') !== undefined) ||
      type.rules.has(HIDDEN + below);
    return !isField && (isWatched || isOtherwiseUsed) ? [below] : [];
  });
  const except = [...new Set([...kept.map((field) => pathBelow(copy.record, field) as string), ...unshown])].sort();
  return { ...copy, except: except.filter((path) => !except.some((other) => pathBelow(other, path) !== undefined)) };

  function isSentAbove(path: string): boolean {
    const top = pathBelow((copy as Copy).request, path)?.split('/')[0] ?? '';
    return isSent(concatPaths((copy as Copy).request, top), touches);
  }
}
