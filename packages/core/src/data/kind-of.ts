import { groupBy } from '../formats/collections.js';
import { itemsListed } from '../keys/listings.js';
import { commonest, shareOf } from '../mining/tally.js';
import { ABSENT, type Kind } from '../model/default-model.js';
import { isVolatile } from '../rules/source.js';
import { itemsOf, NOTHING } from '../rules/value.js';
import type { Life } from '../states/lives.js';
import type { Touch } from '../states/touches.js';
import { parentTargetOf } from './effects-of.js';
import { plainRules } from './finish-field.js';
import { patternFor, serialFor } from './made-up.js';
import { type RecordType, shownAfter } from './record-type.js';
import { valueAfter } from './segments.js';

/** The model's description of a kind, but for the parts that only the simulation of the trace can give. */
export function kindOf(type: RecordType, all: readonly RecordType[]): Kind {
  const { kind, cycle, keyField } = type;
  const shownKey =
    keyField === undefined
      ? undefined
      : [...type.touches.values()].map(([touch]) => shownAfter(type, touch as Touch, keyField)).find(Boolean);
  const parent = parentKindOf(type);
  const parentType = all.find((other) => other.kind.name === parent);
  return {
    name: kind.name,
    keyField: keyField === undefined ? undefined : { path: keyField, type: shownKey?.[0]?.type },
    issued: issuingOf(type),
    parent: parentType && { kind: parentType.kind.name, cascade: goesWithParent(type, parentType) },
    goneStates: cycle.goneStates.length > 0 ? [...cycle.goneStates] : undefined,
    goesWhenEmpty: [...type.rules.keys()].find((field) => goesWhenEmpty(type, field)),
    fields: [...new Set([...type.fields, ...type.rules.keys()])],
    volatile: [...type.rules].filter(([, rules]) => [...rules.values()].some(isVolatile)).map(([field]) => field),
    edges: [],
  };
}

function parentKindOf({ kind, cycle }: RecordType): string | undefined {
  const creators = cycle.parts.filter(({ creates }) => creates);
  const listers = cycle.parts
    .filter(({ listing }) => listing)
    .map(
      ({ outcome }) =>
        outcome.operation.targets.find((it) => it.kind !== kind.name && it.path !== undefined && !it.isCredential)
          ?.kind,
    );
  const named = creators.map((part) => part.outcome.operation.targets[parentTargetOf(part) ?? -1]?.kind);
  return kind.within ?? commonest((creators.length > 0 ? named : listers).filter((name) => name !== undefined));
}

function issuingOf({ lives, kind }: RecordType): Kind['issued'] {
  const issues = lives.all
    .map(({ touches }) => touches[0] as Touch)
    .filter(({ part }) => part.outcome.operation.targets[part.target ?? -1]?.issued);
  if (issues.length === 0) return undefined;
  const keys = issues.map(({ key }) => key);
  const isOneRun = issues.every(({ event }) => event.run === issues[0]?.event.run);
  if (kind.within !== undefined) {
    const families = [...groupBy(issues, ({ storedKey, key }) => storedKey.slice(0, -key.length)).values()];
    const startAlike = shareOf(families, ([first]) => first?.key === keys[0]) > 0.5 && families.length > 1;
    const longest = families.reduce((a, b) => (b.length > a.length ? b : a));
    const serial = startAlike
      ? serialFor(
          longest.map(({ key }) => key),
          true,
        )
      : undefined;
    if (serial)
      return {
        serial: { ...serial, first: serialFor(keys.slice(0, 1), true)?.first ?? serial.first },
        perParent: true,
      };
  }
  const serial = serialFor(keys, isOneRun);
  return serial ? { serial } : { pattern: patternFor(keys) };
}

function parentKeyOf({ event, part }: Touch): string {
  return part.creates ? `${event.run} ${event.scope.subjects[parentTargetOf(part) ?? -1]?.storedKey}` : '';
}

/** Children whose keys are scoped always go; others do if they were missed after their parent's removal. */
function goesWithParent(type: RecordType, parent: RecordType): boolean {
  if (type.kind.within !== undefined) return true;
  const removals = new Map<string, number>();
  for (const { touches } of parent.lives.all) {
    const last = touches.at(-1) as Touch;
    if (last.part.becomes === ABSENT) removals.set(`${last.event.run} ${last.storedKey}`, last.event.index);
  }
  const orphaned = type.lives.all.flatMap(({ touches }) => {
    const { event } = touches[0] as Touch;
    const removal = removals.get(parentKeyOf(touches[0] as Touch));
    return removal === undefined || removal < event.index
      ? []
      : (touches.find((touch) => touch.event.index > removal) ?? []);
  });
  const withChildren = new Set(type.lives.all.map(({ touches }) => parentKeyOf(touches[0] as Touch)));
  const listings = type.cycle.parts.flatMap(({ listing }) => listing ?? []);
  const listsAfter = parent.lives.misses.flatMap(({ event, storedKey }) => {
    const listing = listings.find(({ outcome }) => outcome === event.outcome);
    const id = `${event.run} ${storedKey}`;
    return listing && withChildren.has(id) && (removals.get(id) ?? event.index) < event.index
      ? [itemsListed(event, listing).length === 0]
      : [];
  });

  return shareOf([...orphaned.map(({ part }) => part.outcome.refusal), ...listsAfter], Boolean) > 0.5;
}

/** Some stores drop a record together with the last member of its set. */
function goesWhenEmpty(type: RecordType, field: string): boolean {
  const rules = plainRules(type.rules.get(field));
  if (![...rules.values()].some(({ from }) => from === 'without')) return false;
  const witnesses = type.lives.all
    .filter(({ preloaded }) => preloaded === undefined)
    .flatMap((life) => afterEmptying(life));
  const missed = new Set(type.lives.misses.map(({ part }) => part.outcome));
  return shareOf(witnesses, ({ part }) => missed.has(part.outcome) || part.outcome.verdict === 'absent') > 0.8;

  function afterEmptying({ touches }: Life): Touch[] {
    let value = NOTHING;
    let isEmptied = false;
    return touches.filter((touch) => {
      const isWitness =
        isEmptied && touch.part.outcome.operation.outcomes.length > 1 && !rules.has(touch.part) && !touch.part.creates;
      const next = valueAfter(rules, [touch], value);
      const isFilled = itemsOf(next).length > 0;
      isEmptied = !isFilled && (itemsOf(value).length > 0 || (isEmptied && !touch.part.creates));
      value = next;
      return isWitness;
    });
  }
}
