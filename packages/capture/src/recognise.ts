import type { Codec } from '@sv/core';
import { captureError } from './errors.js';

export interface Fit {
  readonly codec: Codec;
  readonly score: number;
}

/** The codec that best fits the start of a request. */
export function bestFit(codecs: readonly Codec[], bytes: Buffer): Fit | undefined {
  let best: Fit | undefined;
  for (const codec of codecs) {
    const score = codec.recognise(bytes);
    if (score > (best?.score ?? 0)) best = { codec, score };
  }
  return best;
}

export function schemesOf({ serving, protocol }: Codec): { plain: string; secure: string } {
  return serving?.schemes ?? { plain: protocol, secure: `${protocol}s` };
}

/** The best fit for one request among the codecs that share a transport with `framedBy`, as all those on HTTP do. */
export function refineFit(codecs: readonly Codec[], framedBy: Codec, request: Buffer): Codec {
  const { plain } = schemesOf(framedBy);
  const kin = codecs.filter((codec) => schemesOf(codec).plain === plain);
  return (kin.length > 1 ? bestFit(kin, request)?.codec : undefined) ?? framedBy;
}

export function codecNamed(codecs: readonly Codec[], protocol: string, place = ''): Codec {
  const codec = codecs.find((each) => each.protocol === protocol.toLowerCase() || each.protocol === protocol);
  if (codec) return codec;
  const known = codecs.map((each) => each.protocol).join(', ');
  throw captureError('SV_PROTOCOL_UNKNOWN', `${place}The protocol "${protocol}" is not known; there are: ${known}.`);
}

/** Names the encryption that these first bytes belong to. */
export function encryptionOf(bytes: Buffer): string | undefined {
  const [type = 0, major, minor = 0xff] = bytes;
  // RFC 8446 section 5.1: a record type, then the legacy version.
  if (type >= 20 && type <= 23 && major === 3 && minor <= 4) return 'TLS';
  return bytes.toString('latin1', 0, 4) === 'SSH-' ? 'SSH' : undefined;
}
