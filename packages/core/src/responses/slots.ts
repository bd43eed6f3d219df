import { sourceForMade } from '../data/made-up.js';
import { groupBy } from '../formats/collections.js';
import { childrenOf, type Field } from '../message/message.js';
import { childPath, lastName, parentPath, splitPath } from '../message/path.js';
import { bestBy, commonest, countOf, shareOf } from '../mining/tally.js';
import type { Codec } from '../plugin/codec.js';
import { evaluate } from '../rules/evaluate.js';
import { CURRENT_ITEM, fromRequest, isVolatile, type Source } from '../rules/source.js';
import { itemsFor, type Slot } from '../rules/template.js';
import { canonical, isNull, itemsOf, textOf } from '../rules/value.js';
import type { Explainer, Shown } from './explain-value.js';

export interface SlotContext {
  readonly explainer: Explainer;
  readonly codec: Codec;
  readonly isPatchwork: boolean;
  /** Names the counters of this outcome. */
  readonly outcome: string;
  /** Collects the paths whose values stay unexplained. */
  readonly unexplained: Set<string>;
  /** What earlier stages already know of a place; undefined leaves it to the search here. */
  known(path: string, samples: readonly Shown[], context: SlotContext): Slot | undefined;
  /** Where a container's unrecorded children come from. */
  restOf(path: string, shown: ReadonlySet<string>): Slot['rest'];
}

const NEARLY_ALL = 0.97;
const LONGEST_FIXED_LIST = 6;

/** The slots for the children of a container, given its value in each sample. */
export function childSlots(containers: readonly Shown[], parent: string, context: SlotContext): Slot[] {
  const groups = containers.map(({ value }) => groupBy(childrenOf(value[0]), ({ name }) => name));
  return mergedOrder(groups.map((group) => [...group.keys()])).flatMap((name) => {
    const samples = containers.map((container, at): Shown => ({ ...container, value: groups[at]?.get(name) ?? [] }));
    const path = childPath(parent, name);
    return context.known(path, samples, context) ?? slotsFor(samples, path, context);
  });
}

/** One order of names that agrees with each sample's, as far as they agree with each other. */
function mergedOrder(samples: readonly string[][]): string[] {
  const order: string[] = [];
  const known = new Set<string>();
  for (const names of samples) {
    names.forEach((name, at) => {
      if (known.has(name)) return;
      known.add(name);
      order.splice(at === 0 ? 0 : order.indexOf(names[at - 1] as string) + 1, 0, name);
    });
  }
  return order;
}

/** The name, type and form of a typical field among the samples. */
export function spellingOf(samples: readonly Shown[]): Pick<Slot, 'name' | 'type' | 'form'> {
  const fields = samples.flatMap(({ value }) => value.slice(0, 1));
  const filled = fields.filter((field) => !isNull(field) && field.value.length > 0);
  const pool = filled.length > 0 ? filled : fields;
  const usual = commonest(pool.map(({ type, form }) => `${type} ${form}`));
  const { name, type, form } = pool.find((field) => `${field.type} ${field.form}` === usual) as Field;
  return { name, type, form };
}

export function sourceSlot(samples: readonly Shown[], source: Source): Slot {
  if (source.from === 'constant' && source.value.length === 1)
    return { ...(source.value[0] as Field), name: spellingOf(samples).name };
  const forms: Record<string, string> = Object.create(null);
  const note = (fields: readonly Field[], parent: string): void => {
    for (const field of fields) {
      const path = childPath(parent, field.name);
      if (field.form !== undefined) forms[path] ??= field.form;
      note(childrenOf(field), path);
    }
  };
  for (const { value } of samples.slice(0, 30)) for (const field of value) note(childrenOf(field), '');
  return { ...spellingOf(samples), source, ...(Object.keys(forms).length > 0 && { forms: { ...forms } }) };
}

function slotsFor(samples: readonly Shown[], path: string, context: SlotContext): Slot[] {
  const { explainer } = context;
  const present = samples.filter(({ value }) => value.length > 0);
  const isLeaf = present.every(({ value }) => textOf(value) !== undefined);
  const isKeyword = context.codec.roleOf?.(splitPath(path), 'server') === 'keyword';
  if (isKeyword && isLeaf && present.length === samples.length) return [...(present[0] as Shown).value];
  const whole = explainer.explain(samples, path);
  const isExplained = whole !== undefined && whole.agreement >= NEARLY_ALL;
  // A container that never varied may still hold an echo, so only a source settles it here.
  if (
    isExplained &&
    (isLeaf ? !mayBeMadeUp(whole.source, present, path) : whole.source.from !== 'constant' && isWorthCopying(present))
  )
    return [sourceSlot(samples, whole.source)];
  const optional = isLeaf && !isExplained ? explainer.explainOptional(samples, path) : undefined;
  if (optional && optional.agreement >= NEARLY_ALL) return [sourceSlot(samples, optional.source)];

  const when =
    present.length < samples.length ? explainer.presenceOf(samples, ({ value }) => value.length > 0, path) : undefined;
  const isRepeated = present.some(({ value }) => value.length > 1);
  const isKept = context.isPatchwork && path.split('/').length <= 2;
  if (
    !when &&
    !isKept &&
    present.length < samples.length / 2 &&
    !(whole && whole.source.from !== 'constant' && whole.agreement > 1 - present.length / samples.length)
  )
    return [];
  const containers = present.filter(({ value }) => typeof value[0]?.value !== 'string');
  let slots: Slot[];
  if (isRepeated) slots = listSlots(present, path, context);
  else if (containers.length > 0 && containers.length >= countOf(present, ({ value }) => textOf(value)))
    slots = [containerSlot(containers, path, context)];
  else
    slots = [
      leafSlot(
        present.filter(({ value }) => textOf(value) !== undefined),
        whole?.source,
        path,
        context,
      ),
    ];
  return when ? slots.map((slot) => ({ ...slot, when })) : slots;
}

/** One example of a time or a token is not a constant. */
function mayBeMadeUp(source: Source, samples: readonly Shown[], path: string): boolean {
  const made = source.from === 'constant' ? sourceForMade(samples, path, '') : undefined;
  if (made?.from !== 'clock') return made !== undefined && isVolatile(made);
  const times = samples.flatMap(({ time }) => time ?? []);
  return samples.length === 1 || Math.max(...times) - Math.min(...times) < 2000 || made.like.length <= 10;
}

function isWorthCopying(samples: readonly Shown[]): boolean {
  return samples.some(({ value }) => canonical(value).length > 2);
}

export function containerSlot(samples: readonly Shown[], path: string, context: SlotContext): Slot {
  const spelling = spellingOf(samples);
  const alike = samples.filter(({ value }) => (value[0]?.type === 'list') === (spelling.type === 'list'));
  const children =
    spelling.type === 'list'
      ? listSlots(
          alike.map((sample) => ({ ...sample, value: itemsOf(sample.value) })),
          childPath(path, '#'),
          context,
        )
      : childSlots(alike, path, context);
  const rest =
    spelling.type === 'list'
      ? undefined
      : (context.restOf(path, new Set(children.map(({ name }) => name))) ?? echoedRest(children, alike));
  const isConstant =
    !rest && children.every((child) => child.value !== undefined && !child.when && child.each === undefined);
  return isConstant ? { ...spelling, value: children as Field[] } : { ...spelling, children, rest };
}

/** A container that echoes most of a request's container will echo fields that were never recorded too. */
function echoedRest(children: readonly Slot[], samples: readonly Shown[]): Slot['rest'] {
  const parents = children.flatMap(({ name, source }) => {
    const given = source?.from === 'first' ? source.of[0] : source;
    return given?.from === 'request' && splitPath(given.path).at(-1) === name ? [parentPath(given.path)] : [];
  });
  const copied = children.flatMap(({ name, source }) =>
    source?.from === 'record' && source.target === CURRENT_ITEM && splitPath(source.path).at(-1) === name
      ? [parentPath(source.path)]
      : [],
  );
  const parent = commonest(copied.length > parents.length ? copied : parents);
  const isItem = copied.length > parents.length;
  if (parent === undefined || (parent === '' && !isItem) || samples[0]?.value[0]?.type !== 'object') return undefined;
  const source: Source = isItem ? { from: 'record', target: CURRENT_ITEM, path: parent } : fromRequest(parent);
  const sent = new Set(samples.flatMap(({ scope }) => childrenOf(evaluate(source, scope)[0]).map(({ name }) => name)));
  const except = [...sent].filter((name) => !children.some((child) => child.name === name));
  return countOf(isItem ? copied : parents, (it) => it === parent) > sent.size / 2 ? { source, except } : undefined;
}

/** `samples` hold the items. They follow another list one for one, or stand in fixed places, or stay as recorded. */
function listSlots(samples: readonly Shown[], path: string, context: SlotContext): Slot[] {
  const witness = bestBy(samples, ({ value }) => value.length);
  if (!witness || witness.value.length === 0) return [];
  const lists = context.explainer
    .originsOf(witness.scope)
    .all.filter(({ value, isIncidental }) => !isIncidental && (value.length > 1 || value[0]?.type === 'list'));
  for (const { source } of lists) {
    if (shareOf(samples, ({ scope, value }) => itemsOf(evaluate(source, scope)).length === value.length) < NEARLY_ALL)
      continue;
    const slots = repeatedSlots(samples, { each: source }, path, context);
    if (JSON.stringify(slots).includes('"target":-1')) return slots;
  }
  const length = commonest(samples.map(({ value }) => value.length)) ?? 0;
  const usual = samples.filter(({ value }) => value.length === length);
  if (usual.length < samples.length) context.unexplained.add(path);
  if (length > LONGEST_FIXED_LIST) {
    if (new Set(usual.map(({ value }) => canonical(value))).size > 1) context.unexplained.add(path);
    return [...(usual[0] as Shown).value];
  }
  return Array.from({ length }, (_, at) =>
    slotsFor(
      usual.map((sample) => ({ ...sample, value: sample.value.slice(at, at + 1) })),
      path,
      context,
    ),
  ).flat();
}

/** The slot for one item, learned from every item that can be paired with what it stands for. */
export function repeatedSlots(
  samples: readonly Shown[],
  repeat: Pick<Slot, 'lookUp'> & { each: Source },
  path: string,
  context: SlotContext,
): Slot[] {
  const items = samples.flatMap(({ scope, time, value }) =>
    itemsFor(repeat, repeat.each, scope)
      .slice(0, Math.min(5, value.length))
      .map((item, at): Shown => ({ scope: { ...scope, item }, time, value: value.slice(at, at + 1) })),
  );
  return items.length === 0 ? [] : slotsFor(items, path, context).map((slot) => ({ ...slot, ...repeat }));
}

/** Nothing explains every sample: take the source that explains most, or make values up like the recorded ones. */
function leafSlot(samples: readonly Shown[], partial: Source | undefined, path: string, context: SlotContext): Slot {
  const hits = (source: Source): number =>
    countOf(samples, ({ scope, value }) => canonical(evaluate(source, scope)) === canonical(value));
  const made = sourceForMade(samples, path, `${context.outcome} ${lastName(path)}`);
  const isIncidental = splitPath(path).some(
    (_, at, names) => context.codec.roleOf?.(names.slice(0, at + 1), 'server') === 'incidental',
  );
  const usePartial =
    partial !== undefined &&
    partial.from !== 'constant' &&
    hits(partial) >=
      Math.max(made.from === 'constant' ? hits(made) : 0, (partial.from === 'text' ? 0 : 0.4) * samples.length, 1);
  const source = usePartial && made.from !== 'clock' ? partial : made;
  if (!isIncidental && !isVolatile(source) && hits(source) < samples.length) context.unexplained.add(path);
  return sourceSlot(samples, source);
}
