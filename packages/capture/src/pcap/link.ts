/** Finds where the IP header starts in a frame; undefined if the frame carries something else. */
export type LinkReader = (frame: Buffer, at: number) => number | undefined;

const IP_TYPES = new Set([0x0800, 0x86dd]);
const VLAN_TYPES = new Set([0x8100, 0x88a8, 0x9100]);
const MPLS_TYPES = new Set([0x8847, 0x8848]);
const PPPOE_SESSION = 0x8864;
const PPP_IP_TYPES = new Set([0x0021, 0x0057]);
const NFLOG_PAYLOAD = 9;

function uint16(frame: Buffer, at: number): number {
  return at + 2 <= frame.length ? frame.readUInt16BE(at) : -1;
}

export function afterEtherType(frame: Buffer, etherType: number, start: number): number | undefined {
  let type = etherType;
  let at = start;
  for (; VLAN_TYPES.has(type); at += 4) type = uint16(frame, at + 2);
  if (IP_TYPES.has(type)) return at;
  if (type === PPPOE_SESSION) return PPP_IP_TYPES.has(uint16(frame, at + 6)) ? at + 8 : undefined;
  if (!MPLS_TYPES.has(type)) return undefined;
  // RFC 3032 section 2.1: labels go on until one has the bottom-of-stack bit.
  while (((frame[at + 2] ?? 1) & 1) === 0) at += 4;
  return at + 4;
}

function typedHeader(typeAt: number, length: number): LinkReader {
  return (frame, at) => afterEtherType(frame, uint16(frame, at + typeAt), at + length);
}

function fixedHeader(length: number): LinkReader {
  return (_frame, at) => at + length;
}

function nflog(frame: Buffer, start: number): number | undefined {
  for (let at = start + 4; at + 4 <= frame.length; ) {
    // Attributes are in the byte order of the capturing machine; their types are small numbers.
    const littleEndian = frame[at + 3] === 0;
    const length = littleEndian ? frame.readUInt16LE(at) : frame.readUInt16BE(at);
    if (frame[littleEndian ? at + 2 : at + 3] === NFLOG_PAYLOAD) return at + 4;
    at += Math.max(4, 4 * Math.ceil(length / 4));
  }
  return undefined;
}

export const ethernet: LinkReader = typedHeader(12, 14);

/** By the LINKTYPE_ numbers of libpcap. */
export const LINK_READERS: ReadonlyMap<number, LinkReader> = new Map([
  [0, fixedHeader(4)], // BSD loopback
  [1, ethernet],
  [12, fixedHeader(0)], // raw IP, as most systems once numbered it
  [14, fixedHeader(0)], // raw IP on OpenBSD
  [101, fixedHeader(0)], // raw IP
  [108, fixedHeader(4)], // OpenBSD loopback
  [113, typedHeader(14, 16)], // Linux cooked v1
  [228, fixedHeader(0)], // IPv4
  [229, fixedHeader(0)], // IPv6
  [239, nflog],
  [276, typedHeader(0, 20)], // Linux cooked v2
]);
