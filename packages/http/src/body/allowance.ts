import type { Limits } from '@sv/core';
import { httpError } from '../errors.js';

/** A field takes many times the memory of its shortest spelling, so a body's size alone would not bound the cost. */
const BYTES_PER_FIELD = 8;

/** What reading one body may use up. */
export class Allowance {
  private fields = 0;
  private readonly maxFields: number;
  private readonly maxDepth: number;

  constructor({ messageBytes, depth }: Limits) {
    this.maxFields = Math.floor(messageBytes / BYTES_PER_FIELD);
    this.maxDepth = depth;
  }

  checkDepth(depth: number): void {
    if (depth <= this.maxDepth) return;
    throw httpError('SV_HTTP_DEPTH_LIMIT', `The body is nested deeper than the limit of ${this.maxDepth}.`);
  }

  spend(fields: number): void {
    this.fields += fields;
    if (this.fields <= this.maxFields) return;
    throw httpError('SV_HTTP_SIZE_LIMIT', `The body has more fields than the limit of ${this.maxFields}.`);
  }
}
