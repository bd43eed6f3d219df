/** A type that the wire format gives a value, as JSON does. It travels with the value wherever that is copied. */
export type ValueType = 'string' | 'literal' | 'list' | 'object';

/**
 * One node of a message in text form. Leaves keep their spelling. Siblings may share a name (a repeated group), and
 * fields known only by their place are named `0`, `1`, and so on.
 */
export interface Field {
  readonly name: string;
  readonly value: string | readonly Field[];
  /** `literal` is an unquoted number, boolean or null. The children of a `list` are all named {@link ITEM}. */
  readonly type?: ValueType;
  /** What only the codec needs to write this field back, such as a namespace. It never affects meaning. */
  readonly form?: string;
}

export type Message = readonly Field[];

export const ITEM = '#';

/** The one field of a message that its codec does not parse; core finds the fields in it. */
export const UNTYPED = '#untyped';

export function childrenOf(field: Field | undefined): readonly Field[] {
  return field === undefined || typeof field.value === 'string' ? [] : field.value;
}

export function fieldNamed(fields: readonly Field[], name: string): Field | undefined {
  for (const field of fields) if (field.name === name) return field;
  return undefined;
}

/** The first field reached by following `path`. */
export function fieldAt(fields: readonly Field[], path: readonly string[]): Field | undefined {
  let found: Field | undefined;
  let level = fields;
  for (const name of path) {
    found = fieldNamed(level, name);
    if (found === undefined) return undefined;
    level = childrenOf(found);
  }
  return found;
}

export function textAt(fields: readonly Field[], ...path: string[]): string | undefined {
  const value = fieldAt(fields, path)?.value;
  return typeof value === 'string' ? value : undefined;
}

export function listOf(name: string, items: readonly Field['value'][]): Field {
  return { name, type: 'list', value: items.map((value) => ({ name: ITEM, value })) };
}

export function isPositional(name: string): boolean {
  return /^\d+$/.test(name);
}

/** Visits every leaf in order. `path` is reused between calls: copy it to keep it. */
export function forEachLeaf(
  fields: readonly Field[],
  visit: (text: string, path: readonly string[], field: Field) => void,
  path: string[] = [],
): void {
  for (const field of fields) {
    path.push(field.name);
    if (typeof field.value === 'string') visit(field.value, path, field);
    else forEachLeaf(field.value, visit, path);
    path.pop();
  }
}

/** Rewrites leaves, sharing every subtree in which nothing changed. */
export function mapLeaves(
  fields: readonly Field[],
  rewrite: (text: string, path: readonly string[], field: Field) => string,
  path: string[] = [],
): readonly Field[] {
  let copy: Field[] | undefined;
  fields.forEach((field, at) => {
    path.push(field.name);
    const value =
      typeof field.value === 'string' ? rewrite(field.value, path, field) : mapLeaves(field.value, rewrite, path);
    path.pop();
    if (value === field.value) return;
    copy ??= [...fields];
    copy[at] = { ...field, value };
  });
  return copy ?? fields;
}

/** Prints a message as `{id:2,op:D,cn:Judith}`. For people and key patterns; it cannot be parsed back. */
export function printMessage(fields: readonly Field[]): string {
  return `{${fields.map((field) => `${field.name}:${printValue(field)}`).join(',')}}`;
}

export function printValue(field: Field): string {
  if (typeof field.value === 'string') return field.value;
  return field.type === 'list' ? `[${field.value.map(printValue).join(',')}]` : printMessage(field.value);
}
