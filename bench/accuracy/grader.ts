import { isDeepStrictEqual } from 'node:util';
import { type Grade, type Interaction, type Message, type Plain, toPlain } from '@sv/core';
import { at, type Service, type View } from '../services.js';

/** Of the headers, a client relies on the media type and the path of `Location`. */
export function viewOf(message: Message): View {
  const { headers, ...others } = toPlain(message);
  const type = at(headers, 'content-type')?.toString().split(';')[0];
  const location = at(headers, 'location')?.toString();
  return { ...others, ...(type && { type }), ...(location && { location: location.replace(/^\w+:\/\/[^/]*/, '') }) };
}

function sorted(value: Plain): Plain {
  if (value === null || typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.map((item) => JSON.stringify(sorted(item))).sort();
  const names = Object.keys(value).sort();
  return Object.fromEntries(names.map((name) => [name, sorted(value[name] as Plain)]));
}

/** Gives the six grades, for every contender alike. */
export class Grader {
  /** The response types of each request type. */
  readonly #types = new Map<string, Set<string>>();

  /** `known` shows which responses the real server has. */
  constructor(
    readonly service: Service,
    known: readonly Interaction[],
  ) {
    for (const { request, response } of known) {
      if (!response) continue;
      const name = service.requestType(viewOf(request));
      this.#types.set(name, (this.#types.get(name) ?? new Set<string>()).add(service.responseType(viewOf(response))));
    }
  }

  /** `actual` is undefined if no response could be read. */
  grade(request: View, expected: View, actual: View | undefined): Grade {
    if (actual === undefined) return 'malformed';
    const { unordered, requestType, responseType, identity } = this.service;
    if (isDeepStrictEqual(expected, actual) || (unordered && isDeepStrictEqual(sorted(expected), sorted(actual)))) {
      return 'identical';
    }
    const type = responseType(actual);
    if (type === responseType(expected)) {
      return isDeepStrictEqual(identity(expected), identity(actual)) ? 'dataConsistent' : 'protocolExact';
    }
    if (this.#types.get(requestType(request))?.has(type)) return 'protocolPlausible';
    return [...this.#types.values()].some((types) => types.has(type)) ? 'wellFormed' : 'malformed';
  }
}
