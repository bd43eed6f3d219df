export interface Operation {
  readonly name: string;
  readonly tag: number;
  readonly response?: { readonly name: string; readonly tag: number };
}

export const SEARCH_ENTRY = 0x64;
export const SEARCH_REFERENCE = 0x73;
export const INTERMEDIATE = 0x79;
export const EXTENDED_RESPONSE = 0x78;

function answered(name: string, tag: number, responseTag: number): Operation {
  return { name, tag, response: { name: `${name}Response`, tag: responseTag } };
}

/** RFC 4511 section 4.2 to 4.12. */
const OPERATIONS: readonly Operation[] = [
  answered('bind', 0x60, 0x61),
  { name: 'unbind', tag: 0x42 },
  answered('search', 0x63, 0x65),
  answered('modify', 0x66, 0x67),
  answered('add', 0x68, 0x69),
  answered('delete', 0x4a, 0x6b),
  answered('modifyDN', 0x6c, 0x6d),
  answered('compare', 0x6e, 0x6f),
  { name: 'abandon', tag: 0x50 },
  answered('extended', 0x77, EXTENDED_RESPONSE),
];

const RESPONSES = OPERATIONS.flatMap(({ response }) => response ?? []);

export const requestsByTag = new Map(OPERATIONS.map((operation) => [operation.tag, operation]));
export const requestsByName = new Map(OPERATIONS.map((operation) => [operation.name, operation]));
export const responseNames = new Map(RESPONSES.map(({ tag, name }) => [tag, name]));
export const responseTags = new Map(RESPONSES.map(({ tag, name }) => [name, tag]));

/** True for a frame after which more of the same response follows. */
export function isPartial(tag: number): boolean {
  return tag === SEARCH_ENTRY || tag === SEARCH_REFERENCE || tag === INTERMEDIATE;
}
