import { mineAutomata } from '../dependencies/mine-automata.js';
import { coreError } from '../errors.js';
import { compileClassifier } from '../formats/classifier.js';
import { compareText, groupBy, spread, uniqueNamer } from '../formats/collections.js';
import { formatOf, SLOT } from '../formats/format.js';
import { inferRequestTypes } from '../formats/infer-request-types.js';
import { type Walk, walkerFor } from '../formats/observation.js';
import { parameterValue, type RequestType } from '../formats/request-type.js';
import { type KeyedInteraction, responseClusterer } from '../formats/response-types.js';
import type { LearnOptions } from '../learn-options.js';
import type { Interaction } from '../message/interaction.js';
import { printMessage, textAt } from '../message/message.js';
import { splitPath } from '../message/path.js';
import type { ModelHeader } from '../model/header.js';
import type { Codec } from '../plugin/codec.js';
import { findEqualityRules } from './equality-rules.js';
import { isValidKey, type KeyParameter, keyReader } from './key-reader.js';
import type { InteractionType, PaperModel, Sample } from './paper-model.js';

const MOST_SAMPLES = 8;
/** Characters of text form for the samples of one interaction type; the first sample is kept whatever its size. */
const SAMPLE_BUDGET = 20_000;
const FORMAT_SAMPLE = 100;

interface TypedInteraction extends Interaction {
  readonly type: RequestType;
}

/** The method of Hossain et al., "Mining Service Behavior for Stateful Service Emulation" (arXiv 2510.18519). */
export function learnPaper(
  interactions: readonly Interaction[],
  codec: Codec,
  header: ModelHeader,
  options: LearnOptions,
): PaperModel {
  const { k = 0, onStage } = options;
  const key = keyFrom(options);
  // This method does not interpret requests, so it needs the discriminators that a codec's semantics make needless.
  const requestTypes = codec.semantics
    ? inferRequestTypes(interactions, codec, { alwaysDiscriminate: true })
    : header.requestTypes;
  const { classify } = compileClassifier(requestTypes);
  const typed = interactions.flatMap((interaction) => {
    const type = classify(interaction.request);
    return type ? [{ ...interaction, type }] : [];
  });

  onStage?.('keys');
  const keyParameters = findKeyParameters(typed, key);
  const keyOf = keyReader(key, keyParameters);
  const trace = typed.map((each) => ({ ...each, key: keyOf(each.request, each.type), label: '' }));
  if (trace.every((each) => each.key === undefined)) throw unmatched(key, requestTypes);

  onStage?.('response types');
  const cluster = responseClusterer(trace, codec);
  const walk = walkerFor(codec);
  const unique = uniqueNamer();
  const interactionTypes: InteractionType[] = [];
  for (const [type, ofType] of groupBy(trace, (each) => each.type)) {
    for (const [responseType, members] of cluster(ofType).members) {
      const name = unique(`${type.name}_${responseType}`);
      for (const member of members) member.label = name;
      interactionTypes.push({ name, requestType: type.name, responseType, ...describe(members, type, codec, walk) });
    }
  }
  interactionTypes.sort((a, b) => compareText(a.name, b.name));

  onStage?.('automata');
  return {
    ...header,
    requestTypes,
    method: 'paper',
    key,
    keyParameters,
    k,
    interactionTypes,
    ...mineAutomata(trace, k),
  };
}

function keyFrom({ key, hints }: LearnOptions): string {
  const given = key ?? hints?.key?.join('|');
  if (!given) throw coreError('SV_KEY_REQUIRED', 'The published method does not find the key by itself.');
  if (isValidKey(given)) return given;
  throw coreError('SV_KEY_UNMATCHED', `The key ${given} is neither a field path nor a valid regular expression.`);
}

function unmatched(key: string, types: readonly RequestType[]): Error {
  const [commonest] = types.toSorted((a, b) => b.count - a.count);
  const example = commonest ? ` They look like ${commonest.format.slice(0, 400)}.` : '';
  return coreError('SV_KEY_UNMATCHED', `The key ${key} matches none of the requests.${example}`);
}

/**
 * A parameter has no name, so a user who says `id` means the one that responses show under that name. It is the key
 * for every request type with the same route up to there.
 */
function findKeyParameters(trace: readonly TypedInteraction[], key: string): KeyParameter[] {
  const keyIn = keyReader(key);
  const routeTo = ({ keywords, positions }: RequestType, path: string): string => {
    const length = Number(splitPath(path).at(-1));
    return JSON.stringify(Array.from({ length }, (_, at) => keywords[`${positions?.under}/${at}`]));
  };
  const byType = groupBy(trace, ({ type }) => type);
  const routes = new Set<string>();
  for (const [type, members] of byType) {
    if (!type.positions?.under) continue;
    const shown = spread(members, FORMAT_SAMPLE).flatMap(({ request, response = [] }) => {
      const value = keyIn(response, type);
      return value === undefined ? [] : [{ request, value }];
    });
    for (const path of type.parameters) {
      const agreeing = shown.filter(
        ({ request, value }) => parameterValue(type, path, textAt(request, ...splitPath(path)) ?? '') === value,
      );
      if (agreeing.length > shown.length * 0.9) routes.add(routeTo(type, path));
    }
  }
  const parameters = [...byType.keys()].flatMap((type) => {
    const path = type.parameters.findLast((each) => routes.has(routeTo(type, each)));
    return path === undefined ? [] : [{ requestType: type.name, path }];
  });
  return parameters.sort((a, b) => compareText(a.requestType, b.requestType));
}

function describe(
  members: readonly KeyedInteraction[],
  type: RequestType,
  codec: Codec,
  walk: Walk,
): Omit<InteractionType, 'name' | 'requestType' | 'responseType'> {
  const rules = findEqualityRules(members, type, walk);
  const responses = spread(members, FORMAT_SAMPLE).flatMap(({ response }) => (response ? [response] : []));
  const filled = new Set(rules.map(({ slot }) => slot));
  const format = formatOf(responses, (path) => {
    const names = splitPath(path);
    const role = codec.roleOf?.(names, 'server');
    if (role === 'incidental') return null;
    if (role === 'secret' || filled.has(path)) return SLOT;
    return role === 'keyword' ? textAt(responses[0] ?? [], ...names) : undefined;
  });
  const verdict = responses[0] && codec.verdictOf?.(responses[0]);
  const refusal = verdict === 'refused' || verdict === 'absent';
  return { format, count: members.length, refusal, rules, samples: samplesOf(members, filled, walk) };
}

/** Responses that differ only where a rule fills them, or in incidental fields, are one sample. */
function samplesOf(members: readonly KeyedInteraction[], filled: ReadonlySet<string>, walk: Walk): Sample[] {
  const samples = new Map<string, Sample>();
  let size = 0;
  for (const { key, response } of spread(members, MOST_SAMPLES)) {
    const payload: string[] = [];
    walk(response ?? [], 'server', ({ field: { value }, path, role }) => {
      if (role === 'incidental' || filled.has(path)) return false;
      payload.push(path, typeof value === 'string' ? value : '');
      return true;
    });
    const identity = payload.join('\n');
    if (samples.has(identity)) continue;
    size += printMessage(response ?? []).length;
    if (samples.size > 0 && size > SAMPLE_BUDGET) break;
    samples.set(identity, { ...(key !== undefined && { key }), ...(response && { response }) });
  }
  return [...samples.values()];
}
