import v8 from 'node:v8';

let isBounded = false;

/** Left to itself, V8 lets garbage pile up to several times the live heap. */
export function boundHeapGrowth(): void {
  if (!isBounded) v8.setFlagsFromString('--heap-growing-percent=30');
  isBounded = true;
}

/**
 * The journal and the learner keep some messages a while. V8 would conclude that all of them belong in the old heap,
 * where freeing them costs far more.
 */
export function keepMessagesYoung(): void {
  v8.setFlagsFromString('--no-allocation-site-pretenuring');
}
