import type { InterpreterContext, Session, StateView, StoredRecord } from '@sv/core';
import { type Dn, isBelow, isWithin, joinDn } from '../schema/dn.js';
import { attributesOf, dnOf, ENTRY, isMarked, serialOf, valuesIn } from './entry.js';
import { BY_ANCESTOR, BY_PARENT, byValue } from './indexes.js';
import type { AttributeType, Server } from './server.js';
import { viewerOf } from './viewer.js';

export const MEMBER_TYPES = ['member', 'uniqueMember'];

/** The entries as one request finds them. */
export class Directory {
  readonly state: StateView;
  readonly session: Session;

  constructor(
    readonly server: Server,
    readonly context: InterpreterContext,
  ) {
    this.state = context.state;
    this.session = context.session;
  }

  get(key: string): StoredRecord | undefined {
    return this.state.get(ENTRY, key);
  }

  /** The entry, unless it is concealed from this connection. */
  visible(key: string): StoredRecord | undefined {
    return this.conceals(key) ? undefined : this.get(key);
  }

  conceals(key: string): boolean {
    if (!this.server.hasRules('concealed')) return false;
    for (const subtree of this.server.named('concealed', viewerOf(this.server, this.session, key))) {
      if (subtree.startsWith(',') ? isBelow(key, subtree.slice(1)) : isWithin(key, subtree)) return true;
    }
    return false;
  }

  /** The types that this connection may not read in the entry. */
  withheld(key: string): ReadonlySet<string> {
    return this.server.named('withheld', viewerOf(this.server, this.session, key));
  }

  /** The nearest ancestor that there is, unless that would give it away (RFC 4511 section 4.1.9). */
  matchedDn(dn: Dn): string {
    for (let above: Dn | undefined = dn; above?.parent; above = above.parent) {
      const entry = this.get(above.key);
      if (entry) return this.conceals(entry.key) ? '' : dnOf(entry);
    }
    return '';
  }

  /** How a new entry's name is stored: under its parent's own spelling, unless the server keeps what was `written`. */
  spell(dn: Dn, written: string): string {
    if (this.server.has('keepsNamesAsWritten')) return written;
    const parent = dn.parent && this.get(dn.parent.key);
    return parent ? joinDn(dn.rdnText, dnOf(parent)) : dn.text;
  }

  childCount(entry: StoredRecord): number {
    return this.state.countOf(ENTRY, BY_PARENT, entry.key) + Number(isMarked(entry, 'unseenChildren'));
  }

  descendants(key: string): readonly StoredRecord[] {
    return this.state.countOf(ENTRY, BY_PARENT, key) > 0 ? this.state.find(ENTRY, BY_ANCESTOR, key) : [];
  }

  holders(type: AttributeType, value: string): readonly StoredRecord[] {
    const { index, term } = byValue(this.server, type, value);
    return this.state.find(ENTRY, index, term);
  }

  groupsOf(dn: string): StoredRecord[] {
    const groups = MEMBER_TYPES.flatMap((name) => this.holders(this.server.typeOf(name), dn));
    return [...new Set(groups)].sort((a, b) => serialOf(a) - serialOf(b));
  }

  /** As {@link valuesIn}, and with the attributes that the server works out when they are read. */
  values(entry: StoredRecord, type: AttributeType): string[] | undefined {
    switch (entry.key === '' ? undefined : type.generated?.source) {
      case 'dn':
        return [dnOf(entry)];
      case 'hasChildren':
        return [this.childCount(entry) > 0 ? 'TRUE' : 'FALSE'];
      case 'childCount':
        return [String(this.childCount(entry))];
      case 'groups': {
        const groups = this.groupsOf(dnOf(entry)).map(dnOf);
        return groups.length > 0 ? groups : undefined;
      }
      default:
        return valuesIn(attributesOf(entry), type, this.server);
    }
  }
}

export function isComputed({ generated }: AttributeType): boolean {
  return generated !== undefined && ['dn', 'hasChildren', 'childCount', 'groups'].includes(generated.source);
}
