import { type Field, fieldNamed, ITEM, type Message, type StoredRecord } from '@sv/core';
import { findMatches } from '../directory/candidates.js';
import type { Directory } from '../directory/directory.js';
import { arrange, kindsOfSearch, orderOf, sortAsAsked } from '../directory/order.js';
import { Selection } from '../directory/selection.js';
import { viewerOf } from '../directory/viewer.js';
import { leaf, text } from '../fields.js';
import { PAGED_RESULTS, SORT_REQUEST, SORT_RESPONSE } from '../oids.js';
import type { Dn } from '../schema/dn.js';
import { controlOf } from '../wire/controls.js';
import { filterOf } from '../wire/filters.js';
import { type Finding, missing } from './finding.js';
import { OBSTACLES } from './obstacles.js';
import { cookieAfter, pageControl, positionOf, remaining } from './paging.js';

const SORTED: Field = {
  name: ITEM,
  value: [
    leaf('type', SORT_RESPONSE),
    { name: 'value', value: [{ name: 'sequence', value: [leaf('enumerated', '0')] }] },
  ],
};

/** The part of the matches that one response holds. */
interface Portion extends Finding {
  readonly sent: readonly StoredRecord[];
}

/** RFC 4511 section 4.5. */
export function search(request: Message, dn: Dn, directory: Directory): Finding {
  const { server } = directory;
  const base = directory.visible(dn.key);
  if (!base) return missing(dn, directory);
  const scope = text(request, 'scope') || 'sub';
  const filter = filterOf(fieldNamed(request, 'filter'));
  const paging = server.has('ignoresPaging') ? undefined : controlOf(request, PAGED_RESULTS);
  const sorting = server.has('ignoresSorting') ? undefined : controlOf(request, SORT_REQUEST);

  let matches = findMatches(base, scope, filter, directory);
  let bySerial = !sorting;
  if (matches.length > 1 || paging) {
    const order = orderOf(kindsOfSearch(dn.key, scope, filter, paging !== undefined, server), server);
    matches = arrange(matches, order);
    if (sorting) matches = sortAsAsked(matches, sorting, directory);
    bySerial &&= order === 'created';
  }
  const limit = sizeLimitOf(request, directory);
  const portion = paging ? pageOf(matches, paging, limit, bySerial, directory) : upTo(matches, limit);
  const selection = new Selection(request, server);
  return {
    obstacle: portion.obstacle ?? (dn.key === '' && scope !== 'base' ? OBSTACLES.belowRoot : undefined),
    entries: portion.sent.map((entry) => selection.show(entry, directory)),
    references: server.habits.references.find((known) => known.base === dn.key && known.scope === scope)?.items,
    controls: sorting ? [SORTED, ...(portion.controls ?? [])] : portion.controls,
    facts: portion.facts,
    session: portion.session,
  };
}

function sizeLimitOf(request: Message, { server, session }: Directory): number {
  const asked = Number(text(request, 'sizeLimit'));
  const viewer = viewerOf(server, session);
  const imposed = server.habits.sizeLimits.find((limit) => limit.viewer === viewer)?.entries;
  return Math.min(asked > 0 ? asked : Number.POSITIVE_INFINITY, imposed ?? Number.POSITIVE_INFINITY);
}

function upTo(matches: readonly StoredRecord[], limit: number): Portion {
  if (matches.length > limit) return { obstacle: OBSTACLES.sizeLimit, sent: matches.slice(0, limit) };
  // The recording shows nothing past a limit, so the real directory may hold more than we know of.
  return {
    sent: matches,
    facts: matches.length === limit ? ['the known matches just fill the size limit'] : undefined,
  };
}

function pageOf(
  matches: readonly StoredRecord[],
  control: Message,
  limit: number,
  bySerial: boolean,
  { session }: Directory,
): Portion {
  const from = positionOf(control, session);
  if (!from) return { obstacle: OBSTACLES.badCookie, sent: [] };
  const size = Number(text(control, 'size'));
  // RFC 2696 section 3: a size of zero gives the search up.
  const left = size > 0 ? remaining(matches, from, bySerial) : [];
  const allowed = Math.max(0, limit - from.sent);
  if (left.length > allowed && allowed <= size) return upTo(left, allowed);
  if (left.length <= size) return { sent: left, controls: [pageControl('')] };
  const sent = left.slice(0, size);
  const page = cookieAfter(sent, from);
  return {
    sent,
    controls: [pageControl(page)],
    facts: ['more pages follow'],
    session: { accepted: { ...session, page } },
  };
}
