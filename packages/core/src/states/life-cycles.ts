import { entryOf, groupBy, spread, uniqueNamer } from '../formats/collections.js';
import type { KeyedKind } from '../keys/find-keys.js';
import { textsIn } from '../mining/cells.js';
import {
  isDistinctive,
  soundsLikeAbsence,
  soundsLikeObjection,
  soundsLikeReading,
  soundsLikeStranger,
} from '../mining/lexicon.js';
import { countOf, shareOf } from '../mining/tally.js';
import type { MinedOutcome, MinedTarget, Trace } from '../mining/trace.js';
import { ABSENT, PRESENT } from '../model/default-model.js';
import { itemsOf, textOf, type Value, valueAt } from '../rules/value.js';
import { KEEP, type Move, NOT_THERE, type Occurrence, searchLabels, THERE, walk } from './search-labels.js';
import { dataPathsOf, type Part, type Touch } from './touches.js';

export interface LifeCycle {
  readonly kind: KeyedKind;
  readonly parts: readonly Part[];
  /** States in which the record is no longer there, though its key is not as good as new. */
  readonly goneStates: readonly string[];
  /** The state of each record that was there before its first touch. */
  readonly preloaded: ReadonlyMap<Touch, string>;
}

const LABEL_BITS = 1;
const STRONG_BITS = 6;
const NEVER_BITS = 1e6;
const WEAK_BITS = 2;
/** Replies are compared with earlier requests only this far into a trace. */
const RECALL_WINDOW = 3000;

/** Learns which outcomes create and remove records of each kind, or move them between states. Sets `Part.becomes`. */
export function learnLifeCycles(trace: Trace, kinds: readonly KeyedKind[], touches: readonly Touch[]): LifeCycle[] {
  const byKind = groupBy(touches, ({ part }) => part.kind);
  const members = listedMembers(trace);
  const dataPaths = new Map<MinedOutcome, Set<string>>();
  const dataPathsIn = (outcome: MinedOutcome): Set<string> =>
    entryOf(dataPaths, outcome, () => dataPathsOf(outcome, trace));

  return kinds.map((kind) => {
    const own = byKind.get(kind) ?? [];
    const parts = [...groupBy(own, ({ part }) => part)]
      .sort(([, a], [, b]) => b.length - a.length)
      .map(([part]) => part);
    const numbers = new Map(parts.map((part, at) => [part, at]));
    const choices = [...new Set(parts.map(choiceOf))];
    const moves = parts.map((part) =>
      moveOf(part, choices.indexOf(choiceOf(part)), members.size > 0 && namesMembers(part, members, trace)),
    );
    const touchHistories = [...groupBy(own, ({ event, storedKey }) => `${event.run} ${storedKey}`).values()];
    const isIssued = moves.some(({ startsAfresh }) => startsAfresh);
    const blind = blindRemovals(touchHistories);
    const needingRecord = new Set(parts.filter((part) => needsRecord(part, parts)));
    const histories = touchHistories.map((history) => {
      const sent = new Set<string>();
      return withoutStrangers(history).map(
        (touch): Occurrence => ({
          move: numbers.get(touch.part) as number,
          againstAbsent: kind.isSingleton
            ? STRONG_BITS
            : blind.has(touch.part)
              ? 0
              : bitsAgainstAbsence(touch, isIssued, dataPathsIn),
          recalls: recallsRequest(touch, sent, trace) ? STRONG_BITS : needingRecord.has(touch.part) ? WEAK_BITS : 0,
        }),
      );
    });

    const { labelling, presence } = searchLabels(moves, histories);
    const unique = uniqueNamer();
    const names = labelling.isThere.map((_, state) => {
      const leading = parts[labelling.labels.indexOf(state)]?.outcome.operation.type.name;
      return unique(state === NOT_THERE ? ABSENT : state === THERE ? PRESENT : `after ${leading ?? 'the start'}`);
    });
    parts.forEach((part, at) => {
      part.becomes = names[labelling.labels[at] as number];
    });
    const { initial } = walk(labelling, moves, histories);
    const { counts, initial: wasThere } = walk(presence, moves, histories);
    parts.forEach((part, at) => {
      part.creates = presence.labels[at] === THERE && (counts[NOT_THERE]?.[at] ?? 0) > 0;
    });
    findRenames(
      parts,
      touchHistories,
      (part) => labelling.isThere[labelling.labels[numbers.get(part) as number] as number] === false,
    );
    const preloaded = new Map<Touch, string>();
    initial.forEach((state, at) => {
      // Further states say how a record was there, not whether it was.
      if (state !== NOT_THERE && (wasThere[at] === THERE || !labelling.isThere[state]))
        preloaded.set(touchHistories[at]?.[0] as Touch, names[state] as string);
    });
    return {
      kind,
      parts,
      goneStates: names.filter((_, state) => state > THERE && !labelling.isThere[state]),
      preloaded,
    };
  });
}

/** True if the record is gone after this part, whether or not its key leaves a trace. */
export function endsLife({ goneStates }: LifeCycle, { becomes }: Part): boolean {
  return becomes === ABSENT || goneStates.includes(becomes ?? ABSENT);
}

function choiceOf({ outcome, target, listing, isPaired }: Part): string {
  return `${outcome.operation.type.name} ${target ?? listing?.path} ${isPaired}`;
}

function targetOf({ outcome, target }: Part): MinedTarget | undefined {
  return target === undefined ? undefined : outcome.operation.targets[target];
}

function moveOf(part: Part, choice: number, isAboutMembers: boolean): Move {
  const { refusal, verdict, operation } = part.outcome;
  const target = targetOf(part);
  const isMain = part.target === 0;
  const intent = isMain && target?.isAddressed ? operation.intent : undefined;
  const onlyLooks =
    !target ||
    verdict === 'refused' ||
    verdict === 'absent' ||
    operation.intent === 'read' ||
    (part.kind.isSingleton && operation.intent !== 'remove');
  const isRead =
    operation.intent === undefined && !operation.type.name.includes('/') && soundsLikeReading(operation.type.name);
  const reluctance = LABEL_BITS + (isRead ? 3 * STRONG_BITS : refusal ? 4 : 0) + (isMain || part.isPaired ? 0 : 8);
  const removes = intent === 'remove' && !refusal;
  return {
    choice,
    fixed: target?.issued ? THERE : onlyLooks ? KEEP : undefined,
    priors: [
      removes ? WEAK_BITS : 0,
      removes ? 0 : reluctance + (intent ? 3 : 0) + (isAboutMembers ? NEVER_BITS : 0),
      reluctance + (intent === 'update' || intent === 'remove' ? STRONG_BITS : 0),
    ],
    startsAfresh: target?.issued === true,
    isRefusal: refusal,
    isPassive: refusal || isRead || !(isMain || part.isPaired),
    againstThere: isMain && saysAbsent(part) ? WEAK_BITS : 0,
  };
}

function saysAbsent(part: Part): boolean {
  const { refusal, verdict, operation, name } = part.outcome;
  if (verdict === 'absent') return targetOf(part)?.isAddressed === true;
  return refusal && soundsLikeAbsence(name) && countOf(operation.targets, (it) => !it.isCredential) === 1;
}

/** That a caller was turned away does not show that the record which they named was there from the start. */
function withoutStrangers(history: readonly Touch[]): readonly Touch[] {
  const first = history.findIndex(
    ({ part }) => !part.outcome.refusal || targetOf(part)?.isCredential || !soundsLikeStranger(part.outcome.name),
  );
  return first < 0 ? [] : history.slice(first);
}

/** The removals that were accepted twice running, and so say nothing of whether the record was there. */
function blindRemovals(histories: readonly (readonly Touch[])[]): Set<Part> {
  const blind = new Set<Part>();
  for (const history of histories) {
    const accepted = history.map(({ part }) => part).filter(({ outcome }) => !outcome.refusal);
    for (const [at, part] of accepted.entries())
      if (part === accepted[at - 1] && part.target === 0 && part.outcome.operation.intent === 'remove') blind.add(part);
  }
  return blind;
}

/** True if its operation has one way to succeed, and refuses a record that is not there: it creates none. */
function needsRecord({ outcome, target }: Part, parts: readonly Part[]): boolean {
  const { outcomes, targets } = outcome.operation;
  return (
    target === 0 &&
    !outcome.refusal &&
    countOf(outcomes, ({ refusal }) => !refusal) === 1 &&
    countOf(targets, ({ isCredential }) => !isCredential) === 1 &&
    parts.some((other) => other.outcome.operation === outcome.operation && other.target === 0 && saysAbsent(other))
  );
}

/** Zero and the empty list are what many services say of a record that is not there. */
function isSomething(value: Value): boolean {
  return itemsOf(value).length > 0 && textOf(value) !== '0';
}

/** True if its requests name a member of some list, in which case the record goes only when the list is empty. */
function namesMembers({ outcome }: Part, members: ReadonlySet<string>, { reader }: Trace): boolean {
  const { targets } = outcome.operation;
  const isArgument = (path: string): boolean => !targets.some((target) => target.path === path);
  return (
    shareOf(spread(outcome.events, 30), ({ request }) =>
      reader.dataCells(request, 'client').some(({ path, text = '' }) => isArgument(path) && members.has(text)),
    ) > 0.5
  );
}

function listedMembers(trace: Trace): Set<string> {
  const lists = spread(trace.events, RECALL_WINDOW / 3).flatMap(({ response }) =>
    trace.reader.dataCells(response, 'server').filter(({ isList }) => isList),
  );
  return new Set(lists.flatMap(({ value }) => itemsOf(value).flatMap((item) => textOf([item]) ?? [])));
}

function bitsAgainstAbsence(
  { part, event }: Touch,
  isIssued: boolean,
  dataPathsIn: (outcome: MinedOutcome) => ReadonlySet<string>,
): number {
  const target = targetOf(part);
  if (!target) return STRONG_BITS;
  const { refusal, verdict, operation } = part.outcome;
  if (refusal) return part.target === 0 && soundsLikeObjection(part.outcome.name) ? WEAK_BITS : 0;
  // A service that never refuses may not check its references at all.
  if (part.target !== 0) return part.isPaired || (isIssued && !operation.outcomes.some((it) => it.refusal)) ? 0 : 1.2;
  for (const path of dataPathsIn(part.outcome))
    if (isSomething(valueAt(event.response ?? [], path))) return STRONG_BITS;
  if (verdict !== 'accepted' || operation.intent === undefined) return part.isPaired ? 1.2 : 0;
  // With other recorded answers to the same request, an accepted one may itself be how the service says "nothing".
  const isOnlyAccepted = operation.outcomes.filter((other) => !other.refusal).length === 1;
  return target.isAddressed && isOnlyAccepted ? 3 : 0;
}

/** True if the reply shows something that an earlier request sent about this record. Adds this request to `sent`. */
function recallsRequest({ event, part, key }: Touch, sent: Set<string>, { reader }: Trace): boolean {
  if (part.target !== 0 || event.index > RECALL_WINDOW || part.outcome.refusal) return false;

  const asked = textsIn(reader.dataCells(event.request, 'client'));
  const isNew = targetOf(part)?.issued === true;
  const recalls =
    !isNew &&
    sent.size > 0 &&
    textsIn(reader.dataCells(event.response, 'server')).some((text) => sent.has(text) && !asked.includes(text));
  for (const text of asked) if (text !== key && isDistinctive(text)) sent.add(text);
  return recalls;
}

/** An outcome that fills one key is a rename unless the other key that it names goes on being used. */
function findRenames(
  parts: readonly Part[],
  histories: readonly (readonly Touch[])[],
  leaves: (part: Part) => boolean,
): void {
  const isUse = (part: Part | undefined): boolean => part !== undefined && !part.outcome.refusal && !part.creates;
  for (const arrival of parts.filter(
    ({ isPaired, creates, becomes, target, outcome }) =>
      isPaired && (creates || (becomes === PRESENT && target !== 0)) && !outcome.operation.targets[target ?? 0]?.issued,
  )) {
    const departure = parts.find((part) => part.outcome === arrival.outcome && part.isPaired && part !== arrival);
    if (!departure) continue;
    const isUsedAfter = histories.some((history) =>
      history.some((touch, at) => touch.part === departure && isUse(history[at + 1]?.part)),
    );
    if (!leaves(departure) && isUsedAfter) continue;
    departure.renameTo = arrival.target;
    departure.becomes = undefined;
    arrival.becomes = undefined;
    arrival.creates = false;
  }
}
