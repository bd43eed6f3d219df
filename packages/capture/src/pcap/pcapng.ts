import { type Container, DamagedRecord, LARGEST_RECORD, type Packet, readUint16, readUint32 } from './container.js';

const SECTION = 0x0a0d0d0a;
const BYTE_ORDER_MAGIC = 0x1a2b3c4d;
const INTERFACE = 1;
const OBSOLETE_PACKET = 2;
const SIMPLE_PACKET = 3;
const ENHANCED_PACKET = 6;
const OPTION_RESOLUTION = 9;
const OPTION_OFFSET = 14;
/** A block's type, and its length before and after its body. */
const BLOCK_FRAME = 12;

interface Interface {
  readonly linkType: number;
  readonly ticksPerSecond: number;
  readonly offsetSeconds: number;
}

/** The pcapng format: sections, each with its own byte order and interfaces. */
export class Pcapng implements Container {
  #littleEndian = true;
  #interfaces: Interface[] = [];

  static recognise(head: Buffer): Pcapng | undefined {
    return head.length >= 4 && head.readUInt32BE(0) === SECTION ? new Pcapng() : undefined;
  }

  read(bytes: Buffer, at: number, onPacket: (packet: Packet) => void): number | undefined {
    if (bytes.length - at < BLOCK_FRAME) return undefined;
    const type = this.#uint32(bytes, at);
    if (type === SECTION) {
      this.#littleEndian = bytes.readUInt32LE(at + 8) === BYTE_ORDER_MAGIC;
      this.#interfaces = [];
    }
    const length = this.#uint32(bytes, at + 4);
    if (length < BLOCK_FRAME || length > LARGEST_RECORD) throw new DamagedRecord(`a block claims ${length} bytes`);
    if (at + length > bytes.length) return undefined;
    if (this.#uint32(bytes, at + length - 4) !== length) throw new DamagedRecord("a block's two lengths differ");
    const body = bytes.subarray(at + 8, at + length - 4);
    if (type === INTERFACE) this.#interfaces.push(this.#interface(body));
    else if (type === SIMPLE_PACKET) onPacket(this.#simplePacket(body));
    else if (type === ENHANCED_PACKET || type === OBSOLETE_PACKET) onPacket(this.#packet(body, type));
    return length;
  }

  #interface(body: Buffer): Interface {
    if (body.length < 8) throw new DamagedRecord('an interface block is too short');
    let ticksPerSecond = 1e6;
    let offsetSeconds = 0;
    for (let at = 8; at + 4 <= body.length; ) {
      const code = this.#uint16(body, at);
      const value = body.subarray(at + 4, at + 4 + this.#uint16(body, at + 2));
      const [exponent] = value;
      if (code === OPTION_RESOLUTION && exponent !== undefined) {
        ticksPerSecond = (exponent & 0x80 ? 2 : 10) ** (exponent & 0x7f);
      } else if (code === OPTION_OFFSET && value.length === 8) {
        offsetSeconds = Number(this.#littleEndian ? value.readBigInt64LE() : value.readBigInt64BE());
      }
      at += 4 + 4 * Math.ceil(value.length / 4);
    }
    return { linkType: this.#uint16(body, 0), ticksPerSecond, offsetSeconds };
  }

  #packet(body: Buffer, type: number): Packet {
    if (body.length < 20) throw new DamagedRecord('a packet block is too short');
    const number = type === ENHANCED_PACKET ? this.#uint32(body, 0) : this.#uint16(body, 0);
    const { linkType, ticksPerSecond, offsetSeconds } = this.#interfaceNumbered(number);
    const ticks = this.#uint32(body, 4) * 2 ** 32 + this.#uint32(body, 8);
    const time = ticks / (ticksPerSecond / 1000) + offsetSeconds * 1000;
    return { linkType, time, bytes: body.subarray(20, 20 + this.#uint32(body, 12)) };
  }

  #simplePacket(body: Buffer): Packet {
    return { linkType: this.#interfaceNumbered(0).linkType, time: undefined, bytes: body.subarray(4) };
  }

  #interfaceNumbered(number: number): Interface {
    const found = this.#interfaces[number];
    if (!found) throw new DamagedRecord(`a packet names interface ${number}, which is not described`);
    return found;
  }

  #uint32(bytes: Buffer, at: number): number {
    return readUint32(bytes, at, this.#littleEndian);
  }

  #uint16(bytes: Buffer, at: number): number {
    return readUint16(bytes, at, this.#littleEndian);
  }
}
