import { type Container, DamagedRecord, LARGEST_RECORD, type Packet, readUint32 } from './container.js';

interface Flavour {
  readonly ticksPerMillisecond: number;
  readonly recordHeader: number;
}

const FILE_HEADER = 24;
const FLAVOURS = new Map<number, Flavour>([
  [0xa1b2c3d4, { ticksPerMillisecond: 1e3, recordHeader: 16 }],
  [0xa1b23c4d, { ticksPerMillisecond: 1e6, recordHeader: 16 }],
  // The "modified" format of some routers has eight more bytes in each record.
  [0xa1b2cd34, { ticksPerMillisecond: 1e3, recordHeader: 24 }],
]);

/** The classic libpcap format. */
export class Pcap implements Container {
  #linkType: number | undefined;

  private constructor(
    private readonly flavour: Flavour,
    private readonly littleEndian: boolean,
  ) {}

  static recognise(head: Buffer): Pcap | undefined {
    for (const littleEndian of head.length < 4 ? [] : [true, false]) {
      const flavour = FLAVOURS.get(readUint32(head, 0, littleEndian));
      if (flavour) return new Pcap(flavour, littleEndian);
    }
    return undefined;
  }

  read(bytes: Buffer, at: number, onPacket: (packet: Packet) => void): number | undefined {
    const { littleEndian, flavour } = this;
    if (this.#linkType === undefined) {
      if (bytes.length - at < FILE_HEADER) return undefined;
      this.#linkType = readUint32(bytes, at + 20, littleEndian) & 0xffff;
      return FILE_HEADER;
    }
    const start = at + flavour.recordHeader;
    if (start > bytes.length) return undefined;
    const captured = readUint32(bytes, at + 8, littleEndian);
    if (captured > LARGEST_RECORD) throw new DamagedRecord(`a packet claims ${captured} bytes`);
    if (start + captured > bytes.length) return undefined;
    const fraction = readUint32(bytes, at + 4, littleEndian) / flavour.ticksPerMillisecond;
    const time = readUint32(bytes, at, littleEndian) * 1000 + fraction;
    onPacket({ linkType: this.#linkType, time, bytes: bytes.subarray(start, start + captured) });
    return flavour.recordHeader + captured;
  }
}
