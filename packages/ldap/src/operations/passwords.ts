import { createHash } from 'node:crypto';
import { bytesOfLeaf, type StoredRecord } from '@sv/core';
import type { Directory } from '../directory/directory.js';

const HASHED = /^\{S?(MD5|SHA|SHA256|SHA384|SHA512)\}(.+)$/i;

/** The schemes of RFC 2307 and their salted forms: the digest of password and salt, and then the salt, in base64. */
function matchesHash(stored: string, password: string): boolean {
  const [, scheme, encoded] = HASHED.exec(stored) ?? [];
  if (scheme === undefined || encoded === undefined) return false;
  const algorithm = scheme.toUpperCase() === 'SHA' ? 'sha1' : scheme.toLowerCase();
  const bytes = Buffer.from(encoded, 'base64');
  const size = createHash(algorithm).digest().length;
  const digest = createHash(algorithm).update(bytesOfLeaf(password)).update(bytes.subarray(size)).digest();
  return digest.equals(bytes.subarray(0, size));
}

export function passwordsOf(entry: StoredRecord | undefined, directory: Directory): string[] {
  return (entry && directory.values(entry, directory.server.typeOf('userPassword'))) ?? [];
}

export function acceptsPassword(key: string, password: string, directory: Directory): boolean {
  const { server } = directory;
  if (server.named('password', key).has(password)) return true;
  return passwordsOf(directory.get(key), directory).some(
    (stored) =>
      server.named('hash', stored).has(password) ||
      (HASHED.test(stored) ? matchesHash(stored, password) : stored === password),
  );
}
