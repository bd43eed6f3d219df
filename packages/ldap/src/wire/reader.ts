import { isBinaryLeaf, leafOfBytes, type SvError } from '@sv/core';
import { ldapError } from '../errors.js';
import { BOOLEAN, hex, INTEGER, OCTET_STRING } from './ber.js';

/** A walk over tags, lengths and values, in the subset of BER that RFC 4511 section 5.1 allows. */
export class Reader {
  #at = 0;
  #end: number;
  readonly #bytes: Buffer;
  readonly #outerEnds: number[] = [];

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
    this.#end = bytes.length;
  }

  /** The next tag inside the current element, or -1 at its end. */
  peek(): number {
    return this.#at < this.#end ? (this.#bytes[this.#at] as number) : -1;
  }

  more(): boolean {
    return this.#at < this.#end;
  }

  enter(tag: number): void {
    const end = this.#open(tag);
    this.#outerEnds.push(this.#end);
    this.#end = end;
  }

  /** Passes over what is left, since RFC 4511 section 4 tells receivers to ignore trailing components. */
  leave(): void {
    this.#at = this.#end;
    this.#end = this.#outerEnds.pop() ?? this.#bytes.length;
  }

  bytes(tag: number): Buffer {
    const end = this.#open(tag);
    const start = this.#at;
    this.#at = end;
    return this.#bytes.subarray(start, end);
  }

  text(tag: number = OCTET_STRING): string {
    const end = this.#open(tag);
    const start = this.#at;
    const bytes = this.#bytes;
    this.#at = end;
    if (start === end) return '';
    let at = start;
    while (at < end && ((bytes[at] as number) - 1) >>> 0 < 0x7f) at++;
    if (at === end) {
      const ascii = bytes.toString('latin1', start, end);
      if (!isBinaryLeaf(ascii)) return ascii;
    }
    return leafOfBytes(bytes.subarray(start, end));
  }

  integer(tag: number = INTEGER): number {
    const end = this.#open(tag);
    if (end === this.#at || end - this.#at > 6) throw this.malformed('a number has no bytes or too many');
    let value = ((this.#bytes[this.#at++] as number) << 24) >> 24;
    while (this.#at < end) value = value * 256 + (this.#bytes[this.#at++] as number);
    return value;
  }

  boolean(tag: number = BOOLEAN): string {
    return this.integer(tag) === 0 ? 'false' : 'true';
  }

  malformed(cause: string): SvError {
    return ldapError('SV_LDAP_MALFORMED', `The LDAP message is malformed at byte ${this.#at}: ${cause}.`);
  }

  /** Moves to the element's content and returns where that ends. */
  #open(tag: number): number {
    const bytes = this.#bytes;
    let at = this.#at;
    if (at + 2 > this.#end) throw this.malformed(`an element with the tag ${hex(tag)} is missing`);
    if (bytes[at] !== tag) throw this.malformed(`expected the tag ${hex(tag)} and found ${hex(this.peek())}`);
    let length = bytes[at + 1] as number;
    at += 2;
    if (length >= 0x80) {
      if (length === 0x80) throw this.malformed('a length is indefinite');
      const start = at + (length & 0x7f);
      for (length = 0; at < start; at++) length = length * 256 + (bytes[at] ?? 0);
    }
    if (at + length > this.#end) throw this.malformed('an element is longer than what holds it');
    this.#at = at;
    return at + length;
  }
}
