import { alignTexts, GAP } from './alignment.js';

/** A recorded request and its response, as opaque text. */
export interface Pair {
  readonly request: string;
  readonly response: string;
}

export type Responder = (request: string) => string;

/** A substring that a request and its response share. */
export interface SymmetricField {
  readonly inRequest: number;
  readonly inResponse: number;
  readonly length: number;
}

/** Shorter substrings are shared by chance. */
const SHORTEST_FIELD = 4;

/** The longest first, without overlaps in the response. They are returned in the response's order. */
export function symmetricFields({ request, response }: Pair): SymmetricField[] {
  const shared: SymmetricField[] = [];
  for (let inRequest = 0; inRequest < request.length; inRequest++) {
    for (let inResponse = 0; inResponse < response.length; inResponse++) {
      if (inRequest > 0 && request[inRequest - 1] === response[inResponse - 1]) continue;
      let length = 0;
      while (inRequest + length < request.length && request[inRequest + length] === response[inResponse + length]) {
        length++;
      }
      if (length >= SHORTEST_FIELD) shared.push({ inRequest, inResponse, length });
    }
  }
  const fields: SymmetricField[] = [];
  const overlap = (a: SymmetricField, b: SymmetricField): boolean =>
    a.inResponse < b.inResponse + b.length && b.inResponse < a.inResponse + a.length;
  for (const field of shared.sort((a, b) => b.length - a.length)) {
    if (!fields.some((taken) => overlap(taken, field))) fields.push(field);
  }
  return fields.sort((a, b) => a.inResponse - b.inResponse);
}

/** The recorded response, with each symmetric field replaced by the part of `incoming` that is aligned with it. */
export function substitute(recorded: Pair, incoming: string): string {
  const columns = alignTexts(recorded.request, incoming);
  const columnOf = (position: number): number => columns.findIndex(([own]) => own === position);
  let response = '';
  let copied = 0;
  for (const { inRequest, inResponse, length } of symmetricFields(recorded)) {
    const aligned = columns.slice(columnOf(inRequest), columnOf(inRequest + length - 1) + 1);
    response += recorded.response.slice(copied, inResponse);
    response += aligned.map(([, at]) => (at === GAP ? '' : incoming[at])).join('');
    copied = inResponse + length;
  }
  return response + recorded.response.slice(copied);
}
