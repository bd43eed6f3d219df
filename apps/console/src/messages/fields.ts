import type { Field, Message } from '../api/types.js';

// Core's entry point needs Node, so a browser gets only its types.
export const ITEM: typeof import('@sv/core').ITEM = '#';

export function childrenOf(field: Field | undefined): Message {
  return typeof field?.value === 'object' ? field.value : [];
}

export function inline({ value, type }: Field): string {
  if (typeof value === 'string') return value;
  const parts = value.map((child) => (type === 'list' ? inline(child) : `${child.name}: ${inline(child)}`));
  return type === 'list' ? `[${parts.join(', ')}]` : `{${parts.join(', ')}}`;
}

export function isFlat({ value, type }: Field): boolean {
  if (typeof value === 'string' || value.length === 0) return true;
  return type === 'list' && value.every((item) => typeof item.value === 'string');
}

/** The fields that a path such as `body/items/#/id` reaches. Names are escaped as in RFC 6901. */
export function fieldsAt(message: Message, path: string): Message {
  const names = path.split('/').map((name) => name.replaceAll('~1', '/').replaceAll('~0', '~'));
  let found: Message = [{ name: '', value: message }];
  for (const name of names) found = found.flatMap(childrenOf).filter((field) => field.name === name);
  return found;
}

/** Each value by its path. Repeated names and list items are numbered. */
export function valuesByPath(
  fields: Message,
  parent: string = '',
  values = new Map<string, string>(),
): Map<string, string> {
  const seen = new Map<string, number>();
  for (const field of fields) {
    const place = (seen.get(field.name) ?? 0) + 1;
    seen.set(field.name, place);
    const name = field.name === ITEM ? String(place) : place > 1 ? `${field.name} (${place})` : field.name;
    if (isFlat(field)) values.set(parent + name, inline(field));
    else valuesByPath(childrenOf(field), `${parent}${name}/`, values);
  }
  return values;
}
