import { shareOf } from '../mining/tally.js';
import { sameValue } from '../rules/value.js';
import type { Lives } from '../states/lives.js';
import type { Part, Touch } from '../states/touches.js';
import { readColumn, type View } from './views.js';

const MOST_PAIRS = 200;

/**
 * A request that holds nothing but a key may be a read or an action. It is an action if its reply differs from the one
 * before it more often than from the one after it, or from its own last reply.
 */
export function unmaskActions(views: ReadonlyMap<Part, View>, lives: Lives): void {
  const differ = (a: Touch, b: Touch): boolean | undefined => {
    const later = views.get(b.part)?.offered;
    const shared = [...(views.get(a.part)?.offered ?? [])].flatMap(([field, column]) => {
      const other = later?.get(field);
      return other && field !== views.get(a.part)?.keyField
        ? [!sameValue(readColumn(a, column), readColumn(b, other))]
        : [];
    });
    return shared.length === 0 ? undefined : shared.includes(true);
  };
  const presumed = [...views].filter(([, view]) => view.isRead && view.mayBeAction);
  const verdicts = new Map(
    presumed.map(([part]) => [part, { entering: [] as boolean[], leaving: [] as boolean[], again: [] as boolean[] }]),
  );
  const note = (list: boolean[] | undefined, a: Touch, b: Touch): void => {
    const verdict = list && list.length < MOST_PAIRS ? differ(a, b) : undefined;
    if (verdict !== undefined) list?.push(verdict);
  };
  for (const life of presumed.length > 0 ? lives.all : []) {
    const touches = life.touches.filter(({ part }) => !part.outcome.refusal);
    for (const [at, later] of touches.slice(1).entries()) {
      const earlier = touches[at] as Touch;
      if (earlier.part === later.part) note(verdicts.get(later.part)?.again, earlier, later);
      else {
        note(verdicts.get(later.part)?.entering, earlier, later);
        if (views.get(later.part)?.isRead) note(verdicts.get(earlier.part)?.leaving, earlier, later);
      }
    }
  }
  for (const [part, { entering, leaving, again }] of verdicts) {
    const isMute = [...(views.get(part)?.offered.keys() ?? [])].every((field) => field === views.get(part)?.keyField);
    const changes = shareOf(again, Boolean) > 0.5 || shareOf(entering, Boolean) > shareOf(leaving, Boolean) + 0.15;
    if (isMute || changes) (views.get(part) as View).isRead = false;
  }
}
