import { once } from 'node:events';
import net from 'node:net';
import type { Message } from '@sv/core';
import { codec } from '../../src/codec.js';

/** Sends requests in text form to a server on loopback, one at a time. */
export async function connect(port: number) {
  const socket = net.connect({ port, host: '127.0.0.1', noDelay: true });
  await once(socket, 'connect');
  const chunks = socket[Symbol.asyncIterator]();
  return {
    async send(request: Message) {
      socket.write(codec.encode(request, 'client'));
      let bytes = Buffer.alloc(0);
      for (let at = 0; ; ) {
        const length = codec.frameLength(bytes.subarray(at), 'server');
        if (length === undefined) bytes = Buffer.concat([bytes, (await chunks.next()).value]);
        else if (codec.pair(bytes.subarray(at, at + length), 'server').kind === 'partial') at += length;
        else return codec.decode(bytes, 'server');
      }
    },
    close: () => socket.destroy(),
  };
}
