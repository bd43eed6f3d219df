import type { Codec, FrameContext } from '@sv/core';
import { hostError } from '../errors.js';
import { Inbox } from './inbox.js';
import type { ListenerLimits } from './options.js';

/** Below this, looking for the end of a frame after every chunk costs nothing worth saving. */
const SMALL_BYTES = 2 ** 16;
const BYTES_SCANNED_PER_MS = 2 ** 19;

/** The bytes of large, incomplete requests that the connections of one port hold. */
export interface Budget {
  used: number;
}

/**
 * Cuts a client's bytes into frames. A codec looks at an incomplete frame from its start every time, so a large one is
 * shown to it only when it has grown by half, or after a pause that grows with it.
 */
export class Framer {
  readonly inbox = new Inbox();
  readonly #context: FrameContext & { readonly limits: ListenerLimits };
  readonly #budget: Budget;
  readonly #retry: () => void;
  #scanned = 0;
  #charged = 0;
  #timer: NodeJS.Timeout | undefined;
  #ended = false;

  /** `retry` is called when a frame that was put off is worth another look. */
  constructor(limits: ListenerLimits, budget: Budget, retry: () => void) {
    this.#budget = budget;
    this.#context = { limits };
    this.#retry = retry;
  }

  get ended(): boolean {
    return this.#ended;
  }

  end(): void {
    this.#ended = true;
  }

  /** Undefined until a frame is complete. Throws if the bytes are no frame, or too many. */
  next(codec: Codec): Buffer | undefined {
    const { size } = this.inbox;
    const { messageBytes } = this.#context.limits;
    if (size > SMALL_BYTES) this.#charge(size);
    if (size === 0 || (size <= messageBytes && this.#putOff(size))) return undefined;
    const context = this.#ended ? { ...this.#context, ended: true } : this.#context;
    const length = codec.frameLength(this.inbox.bytes, 'client', context);
    if ((length ?? size) > messageBytes) {
      throw hostError('SV_REQUEST_LIMIT', `The request is larger than the limit of ${messageBytes} bytes.`);
    }
    this.#scanned = length === undefined ? size : 0;
    if (length === undefined) return undefined;
    if (!(length > 0 && length <= size))
      throw new Error(`The ${codec.protocol} codec framed ${length} of ${size} bytes.`);
    this.#charge(0);
    return this.inbox.take(length);
  }

  discard(): void {
    this.inbox.clear();
    this.#charge(0);
    clearTimeout(this.#timer);
  }

  #charge(bytes: number): void {
    this.#budget.used += bytes - this.#charged;
    this.#charged = bytes;
    if (bytes === 0) return;
    const limit = Math.max(this.#context.limits.bufferedBytes, 2 * this.#context.limits.messageBytes);
    if (this.#budget.used <= limit || bytes > this.#context.limits.messageBytes) return;
    throw hostError('SV_REQUEST_LIMIT', `The requests now arriving on this port pass the limit of ${limit} bytes.`);
  }

  #putOff(size: number): boolean {
    if (this.#scanned < SMALL_BYTES || size >= 1.5 * this.#scanned || this.#ended) return false;
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      this.#scanned = 0;
      this.#retry();
    }, size / BYTES_SCANNED_PER_MS);
    return true;
  }
}
