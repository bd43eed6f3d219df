import v8 from 'node:v8';

/** Left to itself, V8 lets garbage pile up to several times the live heap. */
export function boundHeapGrowth(): void {
  v8.setFlagsFromString('--heap-growing-percent=30');
}

/** The journal keeps each request a little while, from which V8 would conclude that all belong in the old heap. */
export function keepRequestsYoung(): void {
  v8.setFlagsFromString('--no-allocation-site-pretenuring');
}
