import type { Role, Side } from '@sv/core';
import { isSecretParameter } from '@sv/http';

/** WS-Addressing's routing blocks, which repeat what the Body and the URL say. */
const ROUTING = new Set(['To', 'From', 'ReplyTo', 'FaultTo', 'Action']);

/** What WS-Security makes anew for each message. */
const PER_MESSAGE = new Set([
  'Timestamp',
  'Nonce',
  'Created',
  'Expires',
  'Signature',
  'SignatureConfirmation',
  'BinarySecurityToken',
  '@Id',
]);

/** The role of a field of the envelope. */
export function envelopeRole(path: readonly string[], from: Side): Role | undefined {
  const [part, first = '', second = ''] = path;
  if (part === 'operation') return 'keyword';
  if (part === 'header') return headerRole(path, from);
  if (part === 'attachments') return second === 'content-id' ? 'incidental' : undefined;
  if (first === 'Fault') return second === 'faultcode' || second === 'Code' ? 'keyword' : undefined;
  return path.length === 3 && isSecretParameter(second, from) ? 'secret' : undefined;
}

function headerRole(path: readonly string[], from: Side): Role | undefined {
  const [, block = ''] = path;
  const name = path.at(-1) ?? '';
  if (name === '@mustUnderstand' || ROUTING.has(block)) return 'incidental';
  if (block === 'MessageID') return from === 'client' ? 'correlation' : 'incidental';
  if (block === 'RelatesTo') return from === 'server' ? 'correlation' : undefined;
  if (block === 'Security' && path.some((step) => PER_MESSAGE.has(step))) return 'incidental';
  return name === 'Password' || isSecretParameter(name, from) ? 'secret' : undefined;
}
