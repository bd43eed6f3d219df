import { forEachLeaf } from '../message/message.js';
import type { Codec } from '../plugin/codec.js';
import { entryOf, groupBy, increment, spread } from './collections.js';
import { type Observation, shapeOf, type Walk } from './observation.js';
import { spellingOf } from './spelling.js';

/** What designers of remote calls name the field that says what to do. */
const OPERATION_NAME = /^(x-)?(method|action|op|opcode|operation|command|cmd|verb|function|procedure)([-_]?name)?$/i;
const SAMPLE = 600;
const DEPTH = 4;
/** The share of a group's requests that must have the field. */
const PRESENCE = 0.9;
/** In nats: how much better than chance an unnamed field must predict shapes. */
const SIGNIFICANT = 4;

export interface DiscriminatorContext {
  readonly codec: Codec;
  readonly walk: Walk;
  readonly isExcluded: (path: string) => boolean;
  /** True if some response has this text as a leaf. */
  readonly isReturned: (text: string) => boolean;
}

/** Requests that nothing has told apart so far. */
export interface Group {
  readonly members: readonly Observation[];
  /** `alone`: nothing else tells types apart. `endpoint`: nearly the whole service is behind this one route. */
  readonly standing: 'alone' | 'endpoint' | 'typed';
}

export interface Discriminator {
  readonly path: string;
  /** True if its values are the names of operations. */
  readonly namesOperation: boolean;
}

interface Candidate {
  readonly path: string;
  readonly name: string;
  readonly values: Map<Observation, string>;
  isRepeated: boolean;
}

interface Shapes {
  readonly request: ReadonlySet<string>;
  /** Refusals look alike whatever was asked, so they have none. */
  readonly response: ReadonlySet<string> | undefined;
}

/** The leaf whose value says what kind of request each of these is, if there is one. */
export function findDiscriminator(group: Group, context: DiscriminatorContext): Discriminator | undefined {
  const sample = spread(group.members, SAMPLE);
  const candidates = findCandidates(sample, context);
  if (candidates.length === 0) return undefined;
  const shapes = new Map(sample.map((member) => [member, shapesOf(member, context)]));
  let best: (Discriminator & { score: number }) | undefined;
  for (const candidate of candidates) {
    const score = scoreOf(candidate, group, shapes, context);
    if (score <= (best?.score ?? 0)) continue;
    best = { path: candidate.path, namesOperation: isNamed(candidate) || group.standing !== 'typed', score };
  }
  return best;
}

/** Finds the leaves of all responses on first use, since most traces never ask. */
export function returnedTexts(observations: readonly Observation[]): (text: string) => boolean {
  let texts: Set<string> | undefined;
  return (text) => {
    if (!texts) {
      const found = new Set<string>();
      for (const { interaction } of observations) forEachLeaf(interaction.response ?? [], (leaf) => found.add(leaf));
      texts = found;
    }
    return texts.has(text);
  };
}

/** A text in a query language, which spells out the operation and the shape of its answer. */
export function isDocument(text: string): boolean {
  return /^\s*([a-z]+\b[^{]*)?\{\s*[A-Za-z_]/.test(text) && text.trimEnd().endsWith('}');
}

function findCandidates(sample: readonly Observation[], { walk, isExcluded }: DiscriminatorContext): Candidate[] {
  const found = new Map<string, Candidate>();
  for (const member of sample) {
    walk(member.interaction.request, 'client', ({ field: { name, value, type }, path, role, depth }) => {
      if (role !== undefined || type === 'list') return false;
      if (typeof value !== 'string') return depth < DEPTH;
      const candidate = entryOf(found, path, () => ({ path, name, values: new Map(), isRepeated: false }));
      candidate.isRepeated ||= candidate.values.has(member);
      candidate.values.set(member, value);
      return false;
    });
  }
  return [...found.values()].filter((candidate) => {
    const presence = candidate.values.size / sample.length;
    if (candidate.isRepeated || presence < (isNamed(candidate) ? 0.5 : PRESENCE) || isExcluded(candidate.path)) {
      return false;
    }
    const isCode = (text: string): boolean => /^\d{1,3}$/.test(text) && OPERATION_NAME.test(candidate.name);
    return [...candidate.values.values()].every((text) => isSymbol(text) || isDocument(text) || isCode(text));
  });
}

function isSymbol(text: string): boolean {
  if (!/^[A-Za-z][\w.:/#-]{0,120}$/.test(text) || /^(true|false|null|yes|no|on|off)$/i.test(text)) return false;
  // A qualified name may have a version in its earlier parts.
  return spellingOf(text.replace(/^.*[./#]/, '')) !== 'id';
}

/** A document with values written into it differs for each record, so it names no type. */
function isNamed({ name, values }: Candidate): boolean {
  return OPERATION_NAME.test(name) || [...values.values()].every((text) => isDocument(text) && !/:\s*["\d]/.test(text));
}

function shapesOf({ interaction: { request, response } }: Observation, { codec, walk }: DiscriminatorContext): Shapes {
  const isAccepted = !response || (codec.verdictOf?.(response) ?? 'accepted') === 'accepted';
  return {
    request: shapeOf(walk, request, 'client', DEPTH),
    response: isAccepted ? shapeOf(walk, response ?? [], 'server', DEPTH - 1) : undefined,
  };
}

/** Zero for data. A field that is named as an operation outranks any that merely predicts well. */
function scoreOf(
  candidate: Candidate,
  { standing }: Group,
  shapes: ReadonlyMap<Observation, Shapes>,
  { isReturned }: DiscriminatorContext,
): number {
  const byValue = groupBy(candidate.values.keys(), (member) => candidate.values.get(member) ?? '');
  const named = isNamed(candidate);
  if (byValue.size === 1) return named && standing !== 'typed' && ![...byValue.keys()].some(isReturned) ? 1 : 0;

  const [request, response] = (['request', 'response'] as const).map((side) =>
    prediction([...byValue.values()].map((members) => members.flatMap((each) => shapes.get(each)?.[side] ?? []))),
  ) as [Prediction, Prediction];
  const decides = request.decides || response.decides;
  const gain = request.gain + response.gain;
  const recurs = byValue.size < candidate.values.size;
  if (!named && !(recurs && decides)) return 0;
  // What the service gives back is stored data, unless the service is one endpoint that repeats the operation's name.
  const isStored = [...byValue.keys()].filter(isReturned).length * 2 >= byValue.size;
  if (named) return !isStored || standing === 'alone' || (standing === 'endpoint' && decides) ? 1e6 + gain : 0;
  if (standing === 'alone' && !isStored) return 2 + gain;
  if (isStored) return standing === 'alone' && request.gain > SIGNIFICANT ? 1 : 0;
  return gain > SIGNIFICANT || (standing === 'endpoint' && request.decides) ? 2 + gain : 0;
}

interface Prediction {
  /** True if the value all but settles whether some field is there. */
  readonly decides: boolean;
  /** The information that the value gives about the presence of fields, less the BIC cost of each, in nats. */
  readonly gain: number;
}

/** `classes` holds, for each value, the shapes of the messages that go with it. */
function prediction(classes: readonly (readonly ReadonlySet<string>[])[]): Prediction {
  const total = classes.reduce((sum, shapes) => sum + shapes.length, 0);
  const fields = new Map<string, { count: number; within: number }>();
  for (const shapes of classes) {
    const counts = new Map<string, number>();
    for (const shape of shapes) for (const path of shape) increment(counts, path);
    for (const [path, count] of counts) {
      const field = entryOf(fields, path, () => ({ count: 0, within: 0 }));
      field.count += count;
      field.within += surprise(count, shapes.length);
    }
  }
  const cost = ((classes.length - 1) * Math.log(Math.max(2, total))) / 2;
  let decides = false;
  let gain = 0;
  for (const { count, within } of fields.values()) {
    const overall = surprise(count, total);
    if (overall === 0 || within > overall * 0.1) continue;
    decides = true;
    gain += Math.max(0, overall - within - cost);
  }
  return { decides, gain };
}

/** The nats needed to say which `count` of `total` messages have a field. */
function surprise(count: number, total: number): number {
  if (count === 0 || count === total) return 0;
  return -count * Math.log(count / total) - (total - count) * Math.log(1 - count / total);
}
