import type { Share } from './evaluation.js';

/** The 97.5th percentile of the normal distribution. */
const Z = 1.959964;

export interface Cluster {
  readonly size: number;
  readonly hits: number;
}

/**
 * A proportion with its 95% Wilson interval. The answers about one record tend to be right or wrong together, so the
 * interval uses the effective sample size of a cluster sample (Kish), which is never more than the number of answers.
 */
export function shareOf(clusters: readonly Cluster[]): Share {
  const total = clusters.reduce((sum, { size }) => sum + size, 0);
  const count = clusters.reduce((sum, { hits }) => sum + hits, 0);
  if (total === 0) return { count, percent: 0, low: 0, high: 100 };
  const p = count / total;
  const variance = clusters.reduce((sum, { size, hits }) => sum + (hits - p * size) ** 2, 0) / total ** 2;
  const n = variance > 0 ? Math.min(total, (p * (1 - p)) / variance) : total;
  const scale = 1 + Z ** 2 / n;
  const centre = (p + Z ** 2 / (2 * n)) / scale;
  const margin = (Z * Math.sqrt((p * (1 - p)) / n + Z ** 2 / (4 * n ** 2))) / scale;
  return { count, percent: inPercent(p), low: inPercent(centre - margin), high: inPercent(centre + margin) };
}

/** Four decimals, so that one miss in a million does not round to 100. */
function inPercent(proportion: number): number {
  return Math.round(Math.max(0, proportion) * 1e6) / 1e4;
}
