import type { ServerResponse } from 'node:http';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';

const HEARTBEAT_MS = 15_000;
const MOST_BUFFERED_BYTES = 2 ** 20;

export const eventStreamResponse = { content: { 'text/event-stream': { schema: z.string() } } };

/** Server-sent events. A client that does not read loses events, and is then told how many. */
export class EventStream {
  #lost = 0;

  constructor(private readonly response: ServerResponse) {
    const heartbeat = setInterval(() => this.#write(':\n\n'), HEARTBEAT_MS).unref();
    this.onClose(() => clearInterval(heartbeat));
    response.on('drain', () => {
      if (this.#lost > 0) this.#write(`event: lost\ndata: {"count":${this.#lost}}\n\n`);
      this.#lost = 0;
    });
  }

  send(event: string, data: unknown, id?: number): void {
    if (this.response.writableLength > MOST_BUFFERED_BYTES) this.#lost++;
    else this.#write(`event: ${event}\n${id === undefined ? '' : `id: ${id}\n`}data: ${JSON.stringify(data)}\n\n`);
  }

  onClose(action: () => void): void {
    if (this.response.closed) action();
    else this.response.once('close', action);
  }

  end(): void {
    this.response.end();
  }

  #write(text: string): void {
    if (!this.response.writableEnded) this.response.write(text);
  }
}

/** The open streams, which would otherwise keep a stopping gateway waiting. */
export class EventStreams {
  readonly #open = new Set<EventStream>();

  open(reply: FastifyReply): EventStream {
    reply.hijack();
    reply.raw.writeHead(200, {
      'content-type': 'text/event-stream',
      'cache-control': 'no-store',
      'x-accel-buffering': 'no',
      connection: 'close',
    });
    reply.raw.flushHeaders();
    const stream = new EventStream(reply.raw);
    this.#open.add(stream);
    stream.onClose(() => this.#open.delete(stream));
    return stream;
  }

  endAll(): void {
    for (const stream of this.#open) stream.end();
  }
}
