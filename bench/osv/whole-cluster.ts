import { cheapest, distanceFrom, type Matcher } from './alignment.js';
import { type Pair, type Responder, substitute } from './substitution.js';

/** Whole-Cluster OSV: aligns each incoming request with every recorded one, and adapts the nearest one's response. */
export function wholeCluster(recorded: readonly Pair[], matcher: Matcher): Responder {
  return (incoming) => {
    const distance = distanceFrom(incoming, matcher);
    const nearest = cheapest(recorded, ({ request }) => distance(request));
    return substitute(nearest, incoming);
  };
}
