const [FIN, SYN, RST, ACK] = [1, 2, 4, 16];

/** Makes the segments of one TCP connection. */
export class Tcp {
  segments = [];

  constructor({ port = 40_000, serverPort = 8080, start = 1000, serverStart = 5000, serverHost = 2 } = {}) {
    this.ends = {
      client: { host: 1, port, next: start },
      server: { host: serverHost, port: serverPort, next: serverStart },
    };
  }

  add(from, flags, payload = Buffer.alloc(0)) {
    const [own, other] = [this.ends[from], this.ends[from === 'client' ? 'server' : 'client']];
    this.segments.push({ from, source: own, destination: other, sequence: own.next, ack: other.next, flags, payload });
    own.next = (own.next + payload.length + (flags & (SYN | FIN) ? 1 : 0)) >>> 0;
    return this;
  }

  open(data = '') {
    return this.add('client', SYN, Buffer.from(data))
      .add('server', SYN | ACK)
      .add('client', ACK);
  }

  send(from, data, size = 1400) {
    const bytes = Buffer.from(data);
    for (let at = 0; at < bytes.length; at += size) this.add(from, ACK, bytes.subarray(at, at + size));
    return this;
  }

  exchange(request, response, size?) {
    return this.send('client', request, size).send('server', response, size);
  }

  close() {
    return this.add('server', FIN | ACK)
      .add('client', FIN | ACK)
      .add('server', ACK);
  }

  reset() {
    return this.add('server', RST | ACK);
  }
}

const uint16 = (value) => [value >> 8, value & 255];
const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

export function tcp({ source, destination, sequence, ack, flags, payload }) {
  const header = Buffer.alloc(20);
  header.set([...uint16(source.port), ...uint16(destination.port)]);
  header.writeUInt32BE(sequence, 4);
  header.writeUInt32BE(flags & ACK ? ack : 0, 8);
  header.set([0x50, flags, 0xff, 0xff], 12);
  return join(header, payload);
}

export function ipv4(segment, body = tcp(segment), { protocol = 6, fragment = 0 } = {}) {
  const addresses = [10, 0, 0, segment.source.host, 10, 0, 0, segment.destination.host];
  const id = uint16(segment.sequence & 0xffff);
  return join([0x45, 0, ...uint16(20 + body.length), ...id, ...uint16(fragment), 64, protocol, 0, 0], addresses, body);
}

export function ipv6(segment) {
  const hopByHop = [6, 0, 1, 4, 0, 0, 0, 0];
  const body = join(hopByHop, tcp(segment));
  const address = ({ host }) => [0xfd, ...Buffer.alloc(14), host];
  return join(
    [0x60, 0, 0, 0, ...uint16(body.length), 0, 64],
    address(segment.source),
    address(segment.destination),
    body,
  );
}

export const ethernet = (segment) => join(Buffer.alloc(12), [8, 0], ipv4(segment));

/** Each way to wrap a segment, with its link type. */
export const LINKS = {
  'Ethernet with padding': [1, (segment) => join(ethernet(segment), Buffer.alloc(6))],
  'two VLAN tags': [
    1,
    (segment) => join(Buffer.alloc(12), [0x88, 0xa8, 0, 1, 0x81, 0, 0, 2, 0x86, 0xdd], ipv6(segment)),
  ],
  MPLS: [1, (segment) => join(Buffer.alloc(12), [0x88, 0x47, 0, 1, 0, 64, 0, 2, 1, 64], ipv4(segment))],
  PPPoE: [1, (segment) => join(Buffer.alloc(12), [0x88, 0x64, 0x11, 0, 0, 1, 0, 0, 0, 0x21], ipv4(segment))],
  'Linux cooked v1': [113, (segment) => join(Buffer.alloc(14), [8, 0], ipv4(segment))],
  'Linux cooked v2': [276, (segment) => join([8, 0], Buffer.alloc(18), ipv4(segment))],
  'BSD loopback': [0, (segment) => join([30, 0, 0, 0], ipv6(segment))],
  'raw IP': [101, (segment) => ipv4(segment)],
  NFLOG: [239, (segment) => join([2, 0, 0, 0, 5, 0, 1, 0, 7, 0, 0, 0, 0, 1, 9, 0], ipv4(segment))],
  VXLAN: [
    101,
    (segment) => ipv4(segment, join([0, 1, ...uint16(4789)], Buffer.alloc(12), ethernet(segment)), { protocol: 17 }),
  ],
  GRE: [101, (segment) => ipv4(segment, join([0x20, 0, 8, 0, 0, 0, 0, 9], ipv4(segment)), { protocol: 47 })],
};

export const START = 1_700_000_000_000;

function words(values, bigEndian) {
  const bytes = Buffer.alloc(4 * values.length);
  for (const [at, value] of values.entries()) bytes[bigEndian ? 'writeUInt32BE' : 'writeUInt32LE'](value, 4 * at);
  return bytes;
}

/** Frames are a millisecond apart. */
export function pcapOfFrames(frames, { linkType = 1, bigEndian = false, nano = false, snap = 65_535 } = {}) {
  const header = words(
    [nano ? 0xa1b23c4d : 0xa1b2c3d4, bigEndian ? 0x20004 : 0x40002, 0, 0, snap, linkType],
    bigEndian,
  );
  const records = frames.flatMap((frame, at) => {
    const time = [START / 1000 + Math.floor(at / 1000), (at % 1000) * (nano ? 1e6 : 1e3)];
    return [words([...time, Math.min(snap, frame.length), frame.length], bigEndian), frame.subarray(0, snap)];
  });
  return Buffer.concat([header, ...records]);
}

export const pcap = (segments, options?) => pcapOfFrames(segments.map(ethernet), options);

/** The client's packets are on an Ethernet interface that counts microseconds, the server's on a raw one in 1/1000 s. */
export function pcapng(segments, bigEndian = false) {
  const pair = (first, second) => words([bigEndian ? first * 65_536 + second : second * 65_536 + first], bigEndian);
  const block = (type, ...parts) => {
    const body = join(...parts, Buffer.alloc(-join(...parts).length & 3));
    return join(words([type, body.length + 12], bigEndian), body, words([body.length + 12], bigEndian));
  };
  const packets = segments.map((segment, at) => {
    const isClient = segment.from === 'client';
    const [frame, ticks] = isClient ? [ethernet(segment), (START + at) * 1000] : [ipv4(segment), START + at];
    const stamp = [Math.floor(ticks / 2 ** 32), ticks % 2 ** 32];
    return block(6, words([isClient ? 0 : 1, ...stamp, frame.length, frame.length], bigEndian), frame);
  });
  return join(
    block(0x0a0d0d0a, words([0x1a2b3c4d], bigEndian), pair(1, 0), Buffer.alloc(8, 255)),
    block(1, pair(1, 0), Buffer.alloc(4)),
    block(4, Buffer.alloc(4)),
    block(1, pair(101, 0), Buffer.alloc(4), pair(9, 1), [3, 0, 0, 0], pair(0, 0)),
    ...packets,
  );
}
