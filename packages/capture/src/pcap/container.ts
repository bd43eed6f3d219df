export interface Packet {
  readonly linkType: number;
  /** Milliseconds since 1970. */
  readonly time: number | undefined;
  readonly bytes: Buffer;
}

/** A capture file format, read one record at a time. */
export interface Container {
  /** Reads the record at `at` and returns its length, or undefined if it is not all there yet. */
  read(bytes: Buffer, at: number, onPacket: (packet: Packet) => void): number | undefined;
}

/** Thrown where a file stops making sense. */
export class DamagedRecord extends Error {}

/** Far above any real packet, offloaded ones included. */
export const LARGEST_RECORD = 16 * 2 ** 20;

export function readUint32(bytes: Buffer, at: number, littleEndian: boolean): number {
  return littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
}

export function readUint16(bytes: Buffer, at: number, littleEndian: boolean): number {
  return littleEndian ? bytes.readUInt16LE(at) : bytes.readUInt16BE(at);
}
