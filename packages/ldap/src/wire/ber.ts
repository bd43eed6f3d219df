export const BOOLEAN = 0x01;
export const INTEGER = 0x02;
export const OCTET_STRING = 0x04;
export const ENUMERATED = 0x0a;
export const SEQUENCE = 0x30;
export const SET = 0x31;
export const CONSTRUCTED = 0x20;
export const CONTEXT = 0x80;

export function hex(tag: number): string {
  return `0x${tag.toString(16).padStart(2, '0')}`;
}
