import { type Field, ITEM } from '@sv/core';
import { compact, detached, sharedText } from '../sharing.js';
import type { Allowance } from './allowance.js';

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const COMMA = 0x2c;
const COLON = 0x3a;
const OPEN_LIST = 0x5b;
const CLOSE_LIST = 0x5d;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;

export const LITERAL = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;

/** Unlike `JSON.parse`, keeps the spelling of numbers and the order of keys. Throws a SyntaxError. */
export function readJson(text: string, name: string, allowance: Allowance): Field {
  return new JsonReader(text, allowance).document(name);
}

class JsonReader {
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly allowance: Allowance,
  ) {}

  document(name: string): Field {
    const field = this.value(name, 1);
    this.peek();
    if (this.at < this.text.length) throw this.unexpected();
    return field;
  }

  private value(name: string, depth: number): Field {
    this.allowance.spend(1);
    const first = this.peek();
    if (first === QUOTE) return { name, value: detached(this.string()), type: 'string' };
    if (first === OPEN_OBJECT) return { name, value: this.members(CLOSE_OBJECT, depth), type: 'object' };
    if (first === OPEN_LIST) return { name, value: this.members(CLOSE_LIST, depth), type: 'list' };
    LITERAL.lastIndex = this.at;
    if (!LITERAL.test(this.text)) throw this.unexpected();
    const value = detached(this.text.slice(this.at, LITERAL.lastIndex));
    this.at = LITERAL.lastIndex;
    return { name, value, type: 'literal' };
  }

  private members(close: number, depth: number): Field[] {
    this.allowance.checkDepth(depth);
    this.at++;
    const members: Field[] = [];
    if (this.take(close)) return members;
    do members.push(this.value(close === CLOSE_LIST ? ITEM : this.key(), depth + 1));
    while (this.take(COMMA));
    if (!this.take(close)) throw this.unexpected();
    return compact(members);
  }

  private key(): string {
    if (this.peek() !== QUOTE) throw this.unexpected();
    const name = sharedText(this.string());
    if (!this.take(COLON)) throw this.unexpected();
    return name;
  }

  private string(): string {
    const { text, at: start } = this;
    let escaped = false;
    for (let at = start + 1; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === QUOTE) {
        this.at = at + 1;
        return escaped ? (JSON.parse(text.slice(start, at + 1)) as string) : text.slice(start + 1, at);
      }
      if (code < 0x20) break;
      if (code === BACKSLASH) {
        escaped = true;
        at++;
      }
    }
    throw this.unexpected();
  }

  private take(code: number): boolean {
    if (this.peek() !== code) return false;
    this.at++;
    return true;
  }

  /** Skips white space, and gives the next character's code or -1 at the end. */
  private peek(): number {
    for (; this.at < this.text.length; this.at++) {
      const code = this.text.charCodeAt(this.at);
      if (code !== 0x20 && code !== 0x0a && code !== 0x0d && code !== 0x09) return code;
    }
    return -1;
  }

  private unexpected(): SyntaxError {
    return new SyntaxError(`The JSON is invalid at character ${this.at}.`);
  }
}
