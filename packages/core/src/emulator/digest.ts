import type { Field } from '../message/message.js';

/** A 64-bit digest built without allocating. It tells recorded situations apart; it is no defence against forgery. */
export class Digest {
  #low = 0x811c9dc5;
  #high = 0x2545f491;

  text(text: string): this {
    let [low, high] = [this.#low, this.#high];
    for (let at = 0; at < text.length; at++) {
      const unit = text.charCodeAt(at);
      low = Math.imul(low ^ unit, 0x01000193);
      high = Math.imul(high ^ unit, 0x5bd1e995) ^ (high >>> 15);
    }
    this.#low = Math.imul(low ^ 0x10000, 0x01000193);
    this.#high = Math.imul(high ^ 0x10000, 0x5bd1e995) ^ (high >>> 15);
    return this;
  }

  /** Fields of different names count in any order. `skip` leaves a field out; its `path` is reused between calls. */
  fields(
    fields: readonly Field[],
    skip?: (path: readonly string[], field: Field) => boolean,
    path: string[] = [],
  ): this {
    const [startLow, startHigh] = [this.#low, this.#high];
    let [sumLow, sumHigh] = [0, 0];
    let repeat = 0;
    fields.forEach((field, at) => {
      path.push(field.name);
      repeat = fields[at - 1]?.name === field.name ? repeat + 1 : 0;
      if (!skip?.(path, field)) {
        this.#low = startLow + repeat;
        this.#high = startHigh - repeat;
        this.text(field.name);
        if (typeof field.value === 'string') this.text(field.value);
        else this.fields(field.value, skip, path);
        sumLow = (sumLow + Math.imul(this.#low ^ (this.#low >>> 16), 0x21f0aaad)) | 0;
        sumHigh = (sumHigh + this.#high) | 0;
      }
      path.pop();
    });
    this.#low = startLow ^ sumLow;
    this.#high = startHigh ^ sumHigh;
    return this.text('');
  }

  toString(): string {
    return (this.#low >>> 0).toString(36).padStart(7, '0') + (this.#high >>> 0).toString(36).padStart(7, '0');
  }
}
