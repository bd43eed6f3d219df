import { Problem, problemOf } from '../api/request.js';
import type { Plain } from '../api/types.js';

/** `what` starts the sentence of a complaint. */
export function parseObject(text: string, what: string): Record<string, Plain> {
  const remedy = 'Write a JSON object, such as {"name": "value"}.';
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch (error) {
    throw new Problem(`${what} is not JSON: ${problemOf(error).message}.`, remedy);
  }
  if (typeof parsed !== 'object' || parsed === null || Array.isArray(parsed)) {
    throw new Problem(`${what} is not an object.`, remedy);
  }
  return parsed as Record<string, Plain>;
}
