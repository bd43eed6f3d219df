import type { Random } from '../random.js';

export const CHOICES = ['likeliest', 'weighted', 'uniform'] as const;

/** How to pick among outcomes that the model cannot tell apart. */
export type Choice = (typeof CHOICES)[number];

export function choose<Option extends { readonly count: number }>(
  options: readonly Option[],
  choice: Choice,
  random: Random,
): Option | undefined {
  if (options.length <= 1) return options[0];
  if (choice === 'uniform') return options[Math.floor(random() * options.length)];
  if (choice === 'likeliest') return options.reduce((best, option) => (option.count > best.count ? option : best));
  let left = random() * options.reduce((sum, option) => sum + option.count, 0);
  for (const option of options) {
    left -= option.count;
    if (left < 0) return option;
  }
  return options.at(-1);
}
