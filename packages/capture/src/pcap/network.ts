import { SocketAddress } from 'node:net';
import { Fragments } from './fragments.js';
import { afterEtherType, ethernet } from './link.js';

/** One TCP segment. An endpoint is the bytes of an address as Latin-1 text, then one character for the port. */
export interface Segment {
  readonly source: string;
  readonly destination: string;
  readonly sequence: number;
  readonly acknowledged: number | undefined;
  readonly syn: boolean;
  readonly fin: boolean;
  readonly reset: boolean;
  readonly payload: Buffer;
  /** Bytes at the end of the payload that the capture's snapshot length cut off. */
  readonly missing: number;
}

interface Datagram {
  readonly source: string;
  readonly destination: string;
  readonly protocol: number;
  readonly payload: Buffer;
  readonly missing: number;
}

const [IP_IN_IP, TCP, UDP, IPV6_IN_IP, IPV6_FRAGMENT, GRE] = [4, 6, 17, 41, 44, 47];
const IPV6_OPTION_HEADERS = new Set([0, 43, 60]);
const VXLAN_PORTS = new Set([4789, 8472]);
const GRE_ETHERNET = 0x6558;
const DEEPEST_TUNNEL = 4;

/** Takes IP packets apart down to TCP, through fragments and plain tunnels. */
export class Network {
  readonly #fragments = new Fragments();

  segmentAt(frame: Buffer, at: number | undefined, depth = 0): Segment | undefined {
    if (at === undefined || depth > DEEPEST_TUNNEL) return undefined;
    const version = (frame[at] ?? 0) >> 4;
    const datagram = version === 4 ? this.#ipv4(frame, at) : version === 6 ? this.#ipv6(frame, at) : undefined;
    if (!datagram) return undefined;
    if (datagram.protocol === TCP) return tcpSegment(datagram);
    return this.segmentAt(datagram.payload, tunnelledAt(datagram), depth + 1);
  }

  #ipv4(frame: Buffer, at: number): Datagram | undefined {
    if (frame.length - at < 20) return undefined;
    // Segmentation offload leaves the length at zero.
    const end = at + (frame.readUInt16BE(at + 2) || frame.length - at);
    const source = frame.toString('latin1', at + 12, at + 16);
    const destination = frame.toString('latin1', at + 16, at + 20);
    const protocol = frame.readUInt8(at + 9);
    let payload: Buffer | undefined = frame.subarray(at + 4 * (frame.readUInt8(at) & 0x0f), end);
    const missing = Math.max(0, end - frame.length);
    const fragment = frame.readUInt16BE(at + 6) & 0x3fff;
    if (fragment !== 0) {
      const id = `${source}${destination}${protocol}/${frame.readUInt16BE(at + 4)}`;
      payload = this.#fragments.add(id, 8 * (fragment & 0x1fff), fragment >= 0x2000, payload);
    }
    return payload && { source, destination, protocol, payload, missing };
  }

  #ipv6(frame: Buffer, at: number): Datagram | undefined {
    if (frame.length - at < 40) return undefined;
    const end = at + 40 + (frame.readUInt16BE(at + 4) || frame.length - at - 40);
    const source = frame.toString('latin1', at + 8, at + 24);
    const destination = frame.toString('latin1', at + 24, at + 40);
    let protocol = frame.readUInt8(at + 6);
    let payload: Buffer | undefined = frame.subarray(at + 40, end);
    while (payload && payload.length >= 8 && (protocol === IPV6_FRAGMENT || IPV6_OPTION_HEADERS.has(protocol))) {
      const header: Buffer = payload;
      if (protocol === IPV6_FRAGMENT) {
        const id = `${source}${destination}${header.readUInt32BE(4)}`;
        const place = header.readUInt16BE(2);
        payload = this.#fragments.add(id, place & 0xfff8, (place & 1) === 1, header.subarray(8));
      } else payload = header.subarray(8 * (header.readUInt8(1) + 1));
      protocol = header.readUInt8(0);
    }
    return payload && { source, destination, protocol, payload, missing: Math.max(0, end - frame.length) };
  }
}

function tunnelledAt({ protocol, payload }: Datagram): number | undefined {
  if (protocol === IP_IN_IP || protocol === IPV6_IN_IP) return 0;
  if (payload.length < 16) return undefined;
  if (protocol === UDP) return VXLAN_PORTS.has(payload.readUInt16BE(2)) ? ethernet(payload, 16) : undefined;
  if (protocol !== GRE) return undefined;
  // RFC 2890 section 2: the checksum, the key and the sequence number take four bytes each where present.
  const start = 4 + 4 * [0x80, 0x20, 0x10].filter((flag) => payload.readUInt8(0) & flag).length;
  const type = payload.readUInt16BE(2);
  return type === GRE_ETHERNET ? ethernet(payload, start) : afterEtherType(payload, type, start);
}

function tcpSegment({ source, destination, payload, missing }: Datagram): Segment | undefined {
  if (payload.length < 20) return undefined;
  const headerLength = 4 * (payload.readUInt8(12) >> 4);
  if (headerLength < 20) return undefined;
  const flags = payload.readUInt8(13);
  return {
    source: source + String.fromCharCode(payload.readUInt16BE(0)),
    destination: destination + String.fromCharCode(payload.readUInt16BE(2)),
    sequence: payload.readUInt32BE(4),
    // Tools that make captures out of other data often leave the number at zero.
    acknowledged: flags & 0x10 ? payload.readUInt32BE(8) || undefined : undefined,
    fin: (flags & 0x01) !== 0,
    syn: (flags & 0x02) !== 0,
    reset: (flags & 0x04) !== 0,
    payload: payload.subarray(headerLength),
    missing: Math.max(0, missing - Math.max(0, headerLength - payload.length)),
  };
}

export function portOf(endpoint: string): number {
  return endpoint.charCodeAt(endpoint.length - 1);
}

export function hostOf(endpoint: string): string {
  const bytes = Buffer.from(endpoint.slice(0, -1), 'latin1');
  if (bytes.length === 4) return bytes.join('.');
  return new SocketAddress({ family: 'ipv6', address: bytes.toString('hex').replace(/.{4}(?!$)/g, '$&:') }).address;
}
