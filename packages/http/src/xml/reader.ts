import type { Field, Side } from '@sv/core';
import type { Reading } from '../body/content.js';
import { httpError } from '../errors.js';
import { compact, detached } from '../sharing.js';
import { DOCUMENT_SCOPE, type Scope } from './scope.js';
import { type StartTag, startTagOf } from './start-tag.js';
import { NOT_A_CHARACTER, resolveReferences } from './text.js';

export const TEXT = '#text';

export interface XmlDocument {
  /** What stands around the root: the XML declaration and its line end, a bar, and the final line end. */
  readonly margins: string;
  readonly root: Field;
}

const DECLARATION = /^\s*(<\?xml\s[^>]*\?>\n?)/;
const BLANK = /^[ \t\n]*$/;

/** The first start tags of each side's last document. The next one mostly has the same, which spares looking them up. */
const recentTags: Record<Side, StartTag[]> = { client: [], server: [] };
const MOST_RECENT = 64;
const LONGEST_RECENT = 2048;

/** Reads a well-formed document, without its comments and processing instructions. Throws a SyntaxError. */
export function readXml(source: string, reading: Reading): XmlDocument {
  // XML 1.0 section 2.11.
  const text = source.includes('\r') ? source.replace(/\r\n?/g, '\n') : source;
  const root = new XmlReader(text, reading).document();
  if (NOT_A_CHARACTER.test(text)) throw new SyntaxError('The XML holds a control character.');
  return { margins: `${DECLARATION.exec(text)?.[1] ?? ''}|${text.endsWith('\n') ? '\n' : ''}`, root };
}

class XmlReader {
  private at = 0;
  private elements = 0;

  constructor(
    private readonly text: string,
    private readonly reading: Reading,
  ) {}

  document(): Field {
    if (!BLANK.test(this.characters()) || this.at === this.text.length) throw this.invalid();
    const root = this.element(DOCUMENT_SCOPE, 1);
    if (!BLANK.test(this.characters()) || this.at < this.text.length) throw this.invalid();
    return root;
  }

  private element(outer: Scope, depth: number): Field {
    const { allowance } = this.reading;
    allowance.checkDepth(depth);
    const tag = this.startTag(outer);
    const { name, form, attributes } = tag;
    allowance.spend(1 + attributes.length);
    const text = tag.isEmpty ? '' : this.characters();
    if (!tag.isEmpty && !this.closes(tag)) return { name, value: this.children(tag, text, depth), form };
    if (attributes.length === 0) return { name, value: detached(text), form };
    return { name, value: text === '' ? attributes : attributes.concat(textField(text)), form };
  }

  /** White space between elements is layout, unless there is other text among them. */
  private children(tag: StartTag, leading: string, depth: number): Field[] {
    const children = [...tag.attributes];
    let mixed = false;
    let spaced = false;
    for (let text = leading, closed = false; ; ) {
      if (text !== '') {
        children.push(textField(text));
        spaced = true;
        mixed ||= !BLANK.test(text);
      }
      if (closed) break;
      children.push(this.element(tag.scope, depth + 1));
      text = this.characters();
      closed = this.closes(tag);
    }
    return compact(spaced && !mixed ? children.filter((child) => child.name !== TEXT) : children);
  }

  /** The character data up to the next tag or the end. */
  private characters(): string {
    const { text } = this;
    let characters = '';
    for (;;) {
      const open = text.indexOf('<', this.at);
      const end = open < 0 ? text.length : open;
      if (end > this.at) characters += resolveReferences(text.slice(this.at, end));
      this.at = end;
      const kind = open < 0 ? '' : text[open + 1];
      if (kind === '?') this.between('<?', '?>');
      else if (kind !== '!') return characters;
      else if (text.startsWith('<!--', open)) this.between('<!--', '-->');
      else if (text.startsWith('<![CDATA[', open)) characters += this.between('<![CDATA[', ']]>');
      else if (text.startsWith('<!DOCTYPE', open)) throw httpError('SV_XML_DTD', 'XML with a DTD is refused.');
      else throw this.invalid();
    }
  }

  private between(open: string, close: string): string {
    const start = this.at + open.length;
    const end = this.text.indexOf(close, start);
    if (end < 0) throw this.invalid();
    this.at = end + close.length;
    return this.text.slice(start, end);
  }

  private startTag(outer: Scope): StartTag {
    const { from } = this.reading;
    const recent = recentTags[from];
    const place = this.elements++;
    const likely = place < recent.length ? recent[place] : undefined;
    if (likely?.outer === outer && this.text.slice(this.at, this.at + likely.text.length) === likely.text) {
      this.at += likely.text.length;
      return likely;
    }
    const tag = startTagOf(this.tagText(), outer, from);
    if (place < MOST_RECENT && tag.text.length <= LONGEST_RECENT) recent[place] = tag;
    return tag;
  }

  private tagText(): string {
    const { text, at: start } = this;
    for (let at = start; at >= 0 && at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === 0x3e) {
        this.at = at + 1;
        return text.slice(start, at + 1);
      }
      if (code !== 0x22 && code !== 0x27) continue;
      // A quoted value may hold `>`.
      at = text.indexOf(code === 0x22 ? '"' : "'", at + 1);
      if (at < 0) break;
    }
    throw this.invalid();
  }

  /** Takes the end tag of `tag`, if an end tag comes next. */
  private closes({ spelling }: StartTag): boolean {
    const { text } = this;
    if (text[this.at + 1] !== '/') return false;
    const name = this.between('</', '>');
    if (name !== spelling && name.trimEnd() !== spelling) throw this.invalid();
    return true;
  }

  private invalid(): SyntaxError {
    return new SyntaxError(`The XML is not well-formed at character ${this.at}.`);
  }
}

function textField(text: string): Field {
  return { name: TEXT, value: detached(text) };
}
