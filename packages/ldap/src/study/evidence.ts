import { childrenOf, type Field, fieldNamed } from '@sv/core';
import { entriesIn } from '../directory/entry.js';
import { typesInFilter } from '../directory/filter.js';
import { Selection } from '../directory/selection.js';
import type { AttributeType, Server } from '../directory/server.js';
import { children, optionalText, text, textOf, valuesOf } from '../fields.js';
import { PASSWORD_MODIFY } from '../oids.js';
import { newNameOf } from '../operations/rename.js';
import { type Dn, parseDn } from '../schema/dn.js';
import { filterOf } from '../wire/filters.js';
import { modificationsOf } from '../wire/requests.js';
import type { Draft } from './draft.js';
import type { Exchange } from './exchanges.js';
import { Listings } from './listings.js';
import { type Place, Tree } from './tree.js';

/** An attribute that a search showed though no client had written it. */
export interface Sighting {
  readonly type: AttributeType;
  readonly values: readonly string[];
  readonly dn: Dn;
  /** What clients gave the entry; undefined if it is older than the recording. */
  readonly given: Place['given'];
}

/** Refusals that a server can only give after it has found the entry. */
const AFTER_LOOKUP = new Set([
  'noSuchAttribute',
  'attributeOrValueExists',
  'objectClassViolation',
  'objectClassModsProhibited',
  'namingViolation',
  'notAllowedOnRDN',
  'notAllowedOnNonLeaf',
  'entryAlreadyExists',
]);

/** Goes through a recording once and notes what each exchange gives away about the time before it. */
export class Evidence {
  readonly tree = new Tree();
  readonly listings: Listings;
  readonly sightings: Sighting[] = [];
  /** The names that the recording gave to entries, by their keys. */
  readonly named = new Map<string, Dn>();
  readonly #server: Server;
  readonly #written: ReadonlySet<string>;

  constructor(exchanges: readonly Exchange[], server: Server) {
    this.#server = server;
    this.#written = new Set(server.habits.types);
    this.listings = new Listings(server);
    for (const exchange of exchanges) if (exchange.dn) this.#note(exchange, exchange.dn);
  }

  #note(exchange: Exchange, dn: Dn): void {
    const { request, response, op, result, accepted } = exchange;
    const matched = parseDn(text(response, 'matchedDN'));
    if (matched?.parent) this.#found(matched, text(response, 'matchedDN'));
    const { draft } = this.tree.at(dn);
    if (op === 'bind') this.#bind(exchange, draft);
    else if (op === 'add') this.#add(exchange, dn);
    else if (accepted || AFTER_LOOKUP.has(result)) this.#found(dn);
    else if (result === 'insufficientAccessRights') suspect(draft);
    if (result === 'noSuchObject' && !(op === 'modifyDN' && fieldNamed(request, 'newSuperior'))) {
      for (let above: Dn | undefined = dn; above?.parent && above.key !== matched?.key; above = above.parent) {
        const absent = this.tree.at(above).draft;
        if (absent && (above === dn || matched?.parent)) absent.reportedMissing = true;
      }
    }

    if (op === 'search') this.#search(exchange, dn);
    else if (op === 'compare' && accepted) this.#compare(exchange, draft);
    else if (op === 'modify') this.#modify(exchange, this.tree.at(dn));
    else if (op === 'modifyDN') this.#rename(exchange, dn);
    else if (op === 'delete') this.#delete(exchange, dn);
    else if (text(request, 'name') === PASSWORD_MODIFY && accepted) {
      this.#knownBy(draft, optionalText(request, 'oldPassword'));
      this.#write(this.tree.at(dn), 'replace', this.#server.typeOf('userPassword'), []);
    }
  }

  #found(dn: Dn, spelling?: string): Place {
    const place = this.tree.at(dn);
    if (place.draft) place.draft.existence = 'certain';
    if (place.draft?.dn.key === dn.key) place.draft.spelling ??= spelling;
    return place;
  }

  #bind({ request, result }: Exchange, draft: Draft | undefined): void {
    if (result === 'success') this.#knownBy(draft, optionalText(request, 'password'));
  }

  #knownBy(draft: Draft | undefined, password: string | undefined): void {
    if (draft && !draft.wasWritten(this.#server.typeOf('userPassword'))) draft.password ??= password;
  }

  #add({ request, result, accepted }: Exchange, dn: Dn): void {
    if (result === 'entryAlreadyExists') this.#found(dn);
    if (!accepted) return;
    const given = new Map<string, readonly string[]>();
    for (const { type, value } of dn.rdn) given.set(this.#server.typeOf(type).base, [value]);
    for (const field of children(request, 'attributes'))
      given.set(this.#server.typeOf(field.name).base, valuesOf(field));
    const { draft } = this.tree.at(dn);
    if (draft) draft.reportedMissing = true;
    this.named.set(dn.key, dn);
    this.tree.put(dn, { children: new Map(), given });
  }

  #compare({ request, result }: Exchange, draft: Draft | undefined): void {
    const [assertion] = children(request, 'assertion');
    if (!assertion) return;
    draft?.holds(this.#server.typeOf(assertion.name), result === 'compareTrue' ? textOf(assertion) : undefined);
  }

  #modify({ request, response, result, accepted }: Exchange, place: Place): void {
    const changes = modificationsOf(request).map(({ kind, attribute }) => ({
      kind,
      type: this.#server.typeOf(attribute.name),
      values: valuesOf(attribute),
    }));
    if (accepted) for (const { kind, type, values } of changes) this.#write(place, kind, type, values);
    if (result !== 'attributeOrValueExists') return;
    const additions = changes.filter(({ kind }) => kind === 'add');
    const [only] = additions;
    if (!only || additions.length > 1) return;
    // Of several values, only the diagnostic message can tell which was there.
    const index = only.values.length === 1 ? 0 : Number(/\d+/.exec(text(response, 'diagnostic'))?.[0]);
    if (new Set(only.values.map(only.type.normalise)).size === only.values.length) {
      place.draft?.holds(only.type, only.values[index]);
    }
  }

  #write(place: Place, kind: string, type: AttributeType, values: readonly string[]): void {
    place.draft?.change(kind, type, values);
    if (!place.given?.has(type.base)) place.given?.set(type.base, values);
  }

  #rename({ request, result, accepted }: Exchange, dn: Dn): void {
    const target = newNameOf(request, dn);
    if (!target?.parent) return;
    if (result === 'entryAlreadyExists') this.#found(target);
    if (!accepted) return;
    const place = this.tree.at(dn);
    this.#found(target.parent);
    for (const { type, value } of dn.rdn) {
      if (text(request, 'deleteOldRdn') === 'true') this.#write(place, 'delete', this.#server.typeOf(type), [value]);
    }
    for (const { type, value } of target.rdn) this.#write(place, 'add', this.#server.typeOf(type), [value]);
    this.tree.vacate(dn);
    this.tree.put(target, place);
    this.named.set(target.key, target);
  }

  #delete({ result, accepted }: Exchange, dn: Dn): void {
    const { draft, children: below } = this.tree.at(dn);
    if (accepted) this.tree.vacate(dn);
    if (!draft) return;
    if (accepted) draft.unseenChildren = false;
    else if (result === 'notAllowedOnNonLeaf') draft.unseenChildren ||= ![...below.values()].some(({ given }) => given);
  }

  #search(exchange: Exchange, base: Dn): void {
    const entries = entriesIn(exchange.response);
    if (entries.length === 0) return;
    const selection = new Selection(exchange.request, this.#server);
    const filter = filterOf(fieldNamed(exchange.request, 'filter'));
    const groups = necessaryTypes(filter)
      .map(this.#server.typeOf)
      .find((type) => this.#listsGroups(type));
    const listed: { key: string; draft: Draft | undefined }[] = [];
    for (const entry of entries) {
      const dn = parseDn(entry.dn);
      if (!dn) continue;
      const place = this.#found(dn, entry.dn);
      this.#view(dn, place, entry.attributes);
      listed.push({ key: dn.key, draft: place.draft });
      if (groups) this.sightings.push({ type: groups, values: [], dn, given: place.given });
      if (!place.draft) continue;
      place.draft.seenWhole ||= selection.allUser && !selection.typesOnly;
      this.#claim(filter, place.draft);
    }
    this.listings.note(exchange, base, filter, listed);
  }

  #view(dn: Dn, { draft, given }: Place, attributes: readonly Field[]): void {
    const viewed: { type: AttributeType; values: string[] }[] = [];
    for (const attribute of attributes) {
      const type = this.#server.typeOf(attribute.name);
      const values = valuesOf(attribute);
      const unwritten = given ? !given.has(type.base) : type.operational && !this.#written.has(type.base);
      if (unwritten && values.length > 0 && dn.parent) this.sightings.push({ type, values, dn, given });
      if (!draft) continue;
      if (this.#listsGroups(type)) for (const group of values) this.#memberOf(group, draft);
      else viewed.push({ type, values: type.syntax === 'dn' ? values.map((name) => this.#firstName(name)) : values });
    }
    draft?.view(viewed);
  }

  #listsGroups({ base }: AttributeType): boolean {
    return base === 'memberof' && !this.#written.has(base);
  }

  #memberOf(group: string, member: Draft): void {
    const dn = parseDn(group);
    if (dn) this.#found(dn, group).draft?.holds(this.#server.typeOf('member'), member.spelling ?? member.dn.text);
  }

  /** An old entry cannot have referred to a name that a rename made: the server has updated the reference. */
  #firstName(name: string): string {
    const dn = parseDn(name);
    const draft = dn && this.tree.at(dn).draft;
    return draft && draft.dn.key !== dn?.key && this.#server.has('updatesReferences') ? draft.dn.text : name;
  }

  #claim(filter: Field, draft: Draft): void {
    if (filter.name === 'and') {
      for (const part of childrenOf(filter)) this.#claim(part, draft);
      return;
    }
    const types = typesInFilter(filter).map(this.#server.typeOf);
    if (filter.name === 'equal' && types[0] && this.#listsGroups(types[0])) {
      this.#memberOf(textOf(childrenOf(filter)[0]), draft);
    } else if (!types.some((type) => draft.wasWritten(type)) && !types.every((type) => draft.isSettled(type))) {
      draft.claim(filter);
    }
  }
}

/** The types that an entry must have to pass the filter, as far as its equalities say. */
function necessaryTypes(filter: Field): string[] {
  if (filter.name === 'and') return childrenOf(filter).flatMap(necessaryTypes);
  return filter.name === 'equal' ? typesInFilter(filter) : [];
}

function suspect(draft: Draft | undefined): void {
  if (draft?.existence === 'unknown') draft.existence = 'likely';
}
