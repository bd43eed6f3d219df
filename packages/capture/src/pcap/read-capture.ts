import { ByteQueue } from '../byte-queue.js';
import type { Exchange, ReadContext } from '../exchange.js';
import type { Chunks } from '../files/chunks.js';
import { sizeOf } from '../pairing/pairer.js';
import { Connections } from '../tcp/connections.js';
import type { OrderedExchange } from '../tcp/identify.js';
import { type Container, DamagedRecord, type Packet } from './container.js';
import { LINK_READERS } from './link.js';
import { Network } from './network.js';

/** Exchanges finish in a slightly different order from the one in which they were handled; so many are sorted. */
const SORTED_EXCHANGES = 2048;
const SORTED_BYTES = 4 * 2 ** 20;

export async function* readCapture(
  container: Container,
  chunks: Chunks,
  context: ReadContext,
): AsyncGenerator<Exchange> {
  const { file, tally } = context;
  const finished: OrderedExchange[] = [];
  let finishedBytes = 0;
  const connections = new Connections(context, (exchange) => {
    finished.splice(finished.findLastIndex(({ order }) => order <= exchange.order) + 1, 0, exchange);
    finishedBytes += sizeOf(exchange);
  });
  const network = new Network();
  const onPacket = ({ linkType, time, bytes }: Packet): void => {
    const link = LINK_READERS.get(linkType);
    if (!link) tally.skip(`packet of link type ${linkType}, which is not supported`);
    const segment = network.segmentAt(bytes, link?.(bytes, 0));
    if (segment?.missing) tally.warn(`${file} holds only the start of some packets; capture with \`tcpdump -s 0\`.`);
    if (segment) connections.add(segment, time);
  };

  const queue = new ByteQueue();
  let offset = 0;
  const readRecords = (): void => {
    const { bytes } = queue;
    let at = 0;
    for (let length = container.read(bytes, at, onPacket); length; length = container.read(bytes, at, onPacket)) {
      at += length;
      offset += length;
    }
    queue.take(at);
  };

  try {
    for await (const chunk of chunks) {
      queue.push(chunk);
      readRecords();
      while (finished.length > SORTED_EXCHANGES || finishedBytes > SORTED_BYTES) {
        const exchange = finished.shift() as OrderedExchange;
        finishedBytes -= sizeOf(exchange);
        yield exchange;
      }
    }
    if (queue.length > 0) tally.warn(`${file} is truncated after byte ${offset}; what comes before was read.`);
  } catch (error) {
    if (!(error instanceof DamagedRecord)) throw error;
    tally.warn(`${file} is damaged at byte ${offset}: ${error.message}. What comes before was read.`);
  }
  connections.closeAll();
  yield* finished;
}
