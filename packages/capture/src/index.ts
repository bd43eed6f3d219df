export { remedies } from './errors.js';
export { writeFileAtomic } from './files/atomic.js';
export { readTextFile } from './files/text.js';
export { DEFAULT_RECORDING_LIMITS, type RecordingLimits } from './limits.js';
export type { Counts, Skipped } from './tally.js';
