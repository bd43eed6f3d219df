import type { Field } from '../message/message.js';
import { splitPath } from '../message/path.js';
import { evaluate, subjectAt } from './evaluate.js';
import type { Scope } from './scope.js';
import type { Source } from './source.js';
import { itemsFor, placed, type Slot, valueFor, withRest } from './template.js';
import { HIDDEN, NOTHING } from './value.js';

type Filler = (scope: Scope) => Field[];
/** Most slots give one field, and then no array is made. */
type SlotFiller = (scope: Scope) => Field | readonly Field[];

const UNFILLED: Field = { name: '', value: '' };
const compiled = new WeakMap<readonly Slot[], Filler>();

/** Gives what `fill` gives, for slots that are filled often and never changed. Constant subtrees are made once. */
export function fillCompiled(slots: readonly Slot[], scope: Scope): Field[] {
  let filler = compiled.get(slots);
  if (!filler) {
    filler = compileSlots(slots);
    compiled.set(slots, filler);
  }
  return filler(scope);
}

function compileSlots(slots: readonly Slot[]): Filler {
  const blank = slots.map((slot) => constantOf(slot) ?? UNFILLED);
  const gaps = slots.flatMap((slot, at) => (blank[at] === UNFILLED ? { at, filler: compileSlot(slot) } : []));
  return (scope) => {
    let fields = blank.slice();
    for (const { at, filler } of gaps) {
      const place = at + fields.length - blank.length;
      const made = filler(scope);
      if (Array.isArray(made)) fields = fields.slice(0, place).concat(made, fields.slice(place + 1));
      else fields[place] = made as Field;
    }
    return fields;
  };
}

function constantOf({ name, type, form, value, source, children = [], rest, each, when }: Slot): Field | undefined {
  if (each !== undefined || when) return undefined;
  if (value !== undefined) return { name, value, type, form };
  if (source || rest) return undefined;
  const below = children.flatMap((child) => constantOf(child) ?? []);
  return below.length === children.length ? { name, value: below, type, form } : undefined;
}

function compileSlot(slot: Slot): SlotFiller {
  const { each, when, source } = slot;
  if (each !== undefined) return repeated(slot, each, compileSlot({ ...slot, each: undefined }));
  if (when) {
    const filler = compileSlot({ ...slot, when: undefined });
    return (scope) => (evaluate(when, scope).length === 0 ? NOTHING : filler(scope));
  }
  const constant = constantOf(slot);
  if (constant) return () => constant;
  return source ? fromSource(slot, source) : fromChildren(slot);
}

function repeated(slot: Slot, each: number | Source, filler: SlotFiller): SlotFiller {
  return (scope) => {
    const outer = scope.item;
    const fields = itemsFor(slot, each, scope).flatMap((item) => {
      scope.item = item;
      return filler(scope);
    });
    scope.item = outer;
    return fields;
  };
}

function fromChildren(slot: Slot): SlotFiller {
  const { name, type, form, children = [], rest } = slot;
  const filler = compileSlots(children);
  if (!rest) return (scope) => ({ name, value: filler(scope), type, form });
  const known = new Set([...children.map((child) => child.name), ...rest.except]);
  const isKnown = (field: Field): boolean => known.has(field.name);
  const written = wholeRecord(rest.source);
  return (scope) => {
    const fields = filler(scope);
    return { name, value: written?.(scope).every(isKnown) ? fields : withRest(fields, slot, scope), type, form };
  };
}

function fromSource({ name, type, form, forms }: Slot, source: Source): SlotFiller {
  // One shape for all slots keeps `placed` fast.
  const slot: Slot = { name, type, form, forms };
  const shortcut = recordField(source);
  return (scope) => {
    const only = shortcut?.(scope);
    if (only) return placed(only, slot);
    const value = valueFor(name, source, scope);
    return value.length === 1 ? placed(value[0] as Field, slot) : value.map((field) => placed(field, slot));
  };
}

/** For a source that is a field at the top of a record: reads that field, if the record has exactly one. */
function recordField(source: Source): ((scope: Scope) => Field | undefined) | undefined {
  if (source.from === 'first') return source.of[0] && recordField(source.of[0]);
  if (source.from !== 'record' || source.path.startsWith(HIDDEN)) return undefined;
  const [name, ...deeper] = splitPath(source.path);
  const fieldsIn = wholeRecord({ ...source, path: '' });
  if (name === undefined || deeper.length > 0 || !fieldsIn) return undefined;
  return (scope) => {
    let found: Field | undefined;
    for (const field of fieldsIn(scope)) {
      if (field.name !== name) continue;
      if (found) return undefined;
      found = field;
    }
    return found;
  };
}

function wholeRecord(source: Source): ((scope: Scope) => readonly Field[]) | undefined {
  if (source.from !== 'record' || source.path !== '') return undefined;
  const { target, before } = source;
  return (scope) => {
    const subject = subjectAt(target, scope);
    const showsBefore = before ?? !subject?.after;
    return (showsBefore ? subject?.before : subject?.after)?.fields ?? NOTHING;
  };
}
