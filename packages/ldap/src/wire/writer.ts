import { bytesOfLeaf, isBinaryLeaf } from '@sv/core';
import { ldapError } from '../errors.js';
import { BOOLEAN, INTEGER, OCTET_STRING } from './ber.js';

const SCRATCH = Buffer.allocUnsafeSlow(64 * 1024);
/** Up to this length a loop copies faster than a call into Node. */
const SHORT = 96;

/** Writes BER with the shortest lengths. Writers share their scratch space: finish one before starting the next. */
export class Writer {
  #bytes: Buffer = SCRATCH;
  #at = 0;
  readonly #starts: number[] = [];

  open(tag: number): void {
    this.#reserve(2);
    this.#bytes[this.#at] = tag;
    this.#at += 2;
    this.#starts.push(this.#at);
  }

  close(): void {
    const start = this.#starts.pop() as number;
    const length = this.#at - start;
    if (length < 0x80) {
      this.#bytes[start - 1] = length;
      return;
    }
    const size = (39 - Math.clz32(length)) >> 3;
    this.#reserve(size);
    this.#bytes.copyWithin(start + size, start, this.#at);
    this.#bytes[start - 1] = 0x80 | size;
    this.#bytes.writeUIntBE(length, start, size);
    this.#at += size;
  }

  text(value: string, tag: number = OCTET_STRING): void {
    if (value.length <= SHORT && !isBinaryLeaf(value) && this.#ascii(value, tag)) return;
    const content = bytesOfLeaf(value);
    this.open(tag);
    this.#reserve(content.length);
    this.#at += content.copy(this.#bytes, this.#at);
    this.close();
  }

  /** `name` is the field that the error names. An empty text counts as zero. */
  decimal(value: string, name: string, tag: number = INTEGER): void {
    const number = Number(value);
    if (!Number.isInteger(number) || number >= 2 ** 47 || number < -(2 ** 47)) {
      throw ldapError('SV_LDAP_TEXT_FORM', `The field ${name} is "${value}", which is not a whole number in range.`);
    }
    this.integer(number, tag);
  }

  integer(value: number, tag: number = INTEGER): void {
    let size = 1;
    for (let bound = 0x80; value >= bound || value < -bound; bound *= 256) size++;
    this.#reserve(2 + size);
    this.#bytes[this.#at++] = tag;
    this.#bytes[this.#at++] = size;
    this.#at = this.#bytes.writeIntBE(value, this.#at, size);
  }

  boolean(value: string, tag: number = BOOLEAN): void {
    this.integer(value === 'true' ? -1 : 0, tag);
  }

  finish(): Buffer {
    const bytes = Buffer.allocUnsafe(this.#at);
    if (this.#at > SHORT) this.#bytes.copy(bytes, 0, 0, this.#at);
    else for (let at = 0; at < this.#at; at++) bytes[at] = this.#bytes[at] as number;
    return bytes;
  }

  #ascii(value: string, tag: number): boolean {
    this.#reserve(2 + value.length);
    const bytes = this.#bytes;
    let at = this.#at;
    bytes[at++] = tag;
    bytes[at++] = value.length;
    for (let index = 0; index < value.length; index++) {
      const code = value.charCodeAt(index);
      if (code > 0x7f) return false;
      bytes[at++] = code;
    }
    this.#at = at;
    return true;
  }

  #reserve(size: number): void {
    if (this.#at + size <= this.#bytes.length) return;
    const larger = Buffer.allocUnsafe(2 * (this.#at + size));
    this.#bytes.copy(larger, 0, 0, this.#at);
    this.#bytes = larger;
  }
}
