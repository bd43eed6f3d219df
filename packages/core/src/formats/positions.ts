import { childrenOf, type Field, fieldNamed, type Message, printValue } from '../message/message.js';
import { joinPath, splitPath } from '../message/path.js';

/** By convention, a route's segments are here. It counts even when every request is for the root. */
const ROUTE = 'path';

/**
 * The path of the field that holds the positional fields of these requests: empty for the top level, undefined if
 * there are none. Typed values are data even where their names are numbers, as in a JSON object keyed by id.
 */
export function findPositions(requests: readonly Message[]): string | undefined {
  if (requests.some((request) => fieldNamed(request, '0'))) return '';
  const holders = new Set<string>();
  const others = new Set<string>();
  for (const request of requests) {
    for (const field of request) {
      const children = childrenOf(field);
      if (field.type !== undefined || children.some((child, at) => child.name !== String(at))) others.add(field.name);
      else if (children.length > 0 || (field.name === ROUTE && typeof field.value !== 'string'))
        holders.add(field.name);
    }
  }
  const holder = [...holders].find((name) => !others.has(name));
  return holder === undefined ? undefined : joinPath([holder]);
}

/** Reads the texts of the positional fields under `under`, in order. */
export function positionReader(under: string | undefined): (request: Message) => string[] {
  if (under === undefined) return () => [];
  const [holder] = splitPath(under);
  return (request) => {
    const fields: readonly Field[] = holder === undefined ? request : childrenOf(fieldNamed(request, holder));
    const texts: string[] = [];
    for (const field of fields) if (field.name === String(texts.length)) texts.push(printValue(field));
    return texts;
  };
}
