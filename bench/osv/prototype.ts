import { evenly } from '../support/sample.js';
import { align, cheapest } from './alignment.js';
import { distanceMatrix, multipleAlignment } from './multiple-alignment.js';
import { type Pair, type Responder, substitute } from './substitution.js';

/** Multiple alignment is quadratic in the number of requests, so a large cluster is sampled. */
const MOST_ALIGNED = 60;
/** The share of a column that a character needs to enter the prototype. */
const CONSENSUS = 0.8;
/** How steeply a column's weight falls with its entropy. */
const STEEPNESS = 10;

export interface Place {
  /** Undefined for a wildcard. */
  readonly character: string | undefined;
  readonly weight: number;
}

/** The consensus of the requests, without the columns that are mostly gaps. */
export function prototypeOf(requests: readonly string[]): Place[] {
  return multipleAlignment(requests).flatMap((counts) => {
    const gaps = requests.length - [...counts.values()].reduce((sum, count) => sum + count);
    if (gaps * 2 >= requests.length) return [];
    const shares = [...counts.values(), gaps].filter(Boolean).map((count) => count / requests.length);
    const entropy = -shares.reduce((sum, share) => sum + share * Math.log(share), 0);
    const character = [...counts].find(([, count]) => count >= CONSENSUS * requests.length)?.[0];
    return [{ character, weight: (1 + entropy) ** -STEEPNESS }];
  });
}

/** From 0, where the request has all the prototype's characters in order, to 1. Wildcards and gaps score nothing. */
export function distanceToPrototype(places: readonly Place[], request: string): number {
  const pair = (i: number, j: number): number => {
    const { character, weight } = places[i] as Place;
    if (character === undefined) return 0;
    return character === request[j] ? weight : -weight;
  };
  const best = places.reduce((sum, { character, weight }) => sum + (character === undefined ? 0 : weight), 0);
  return 1 - align(places.length, request.length, { pair, gap: 0 }).score / best;
}

/** Prototype OSV: finds the cluster with the nearest prototype, and adapts the response to its most central request. */
export function prototypes(clusters: readonly (readonly Pair[])[]): Responder {
  const learned = clusters.map((cluster) => {
    const members = evenly(cluster, MOST_ALIGNED);
    const requests = members.map(({ request }) => request);
    const totals = distanceMatrix(requests).map((row) => row.reduce((sum, distance) => sum + distance));
    return { places: prototypeOf(requests), centroid: members[totals.indexOf(Math.min(...totals))] as Pair };
  });
  return (incoming) => {
    const { centroid } = cheapest(learned, ({ places }) => distanceToPrototype(places, incoming));
    return substitute(centroid, incoming);
  };
}
