import { isUtf8 } from 'node:buffer';
import type { Spot } from './fields.js';
import { conventionalKind, holdsValue, looksIssued, looksLikeCredential, type SecretKind } from './names.js';
import { userIsKey } from './strength.js';

export type Replace = (secret: string, kind: SecretKind) => string;

const SHORTEST_COOKIE = 4;
/** Some clients send a cookie's attributes back with it. */
const COOKIE_FLAG = /^(?:httponly|secure|partitioned)$/i;
const SIGNED_TOKEN = /^(eyJ[\w-]+\.[\w-]*\.)([\w-]{16,})$/;
const LONGEST_LINK = 8192;
const MAY_EMBED = /(?:pass|pwd|secret|token|key|sess|jwt)[\w-]{0,16}=|:\/\/[^/\s]{1,256}@/i;
const PARAMETER = /(?<=^|[?&#;,{\s])([\w.-]{3,40})=([^&\s"'<>;,#}]+)/g;
const USER_INFO = /(:\/\/[^/\s:@]*:)([^/\s@]+)(?=@)/g;

/** Replaces the secrets in one leaf, and keeps what surrounds them: a scheme, a user name, the rest of a link. */
export function replaceParts(text: string, spot: Spot, replace: Replace): string {
  const { kind, name, parent } = spot;
  if (kind === undefined) return inLinks(text, replace);
  // A service may call the id of a record a token; one that it hands out as a credential is random.
  if (kind === 'maybe' && !(spot.from === 'client' ? looksLikeCredential(name, text) : looksIssued(text))) return text;
  if (parent === 'cookie' || parent === 'set-cookie') {
    return text.length < SHORTEST_COOKIE || COOKIE_FLAG.test(text) ? text : percentEncoded(text, 'token', replace);
  }
  if (name.endsWith('authorization')) return inAuthorization(text, replace);
  return whole(text, kind === 'maybe' ? 'token' : kind, replace);
}

function whole(text: string, kind: SecretKind, replace: Replace): string {
  if (!holdsValue(text)) return text;
  // Clients read the claims of a signed token (RFC 7519), and it is worthless without its signature.
  const [, claims = '', secret = text] = (kind === 'token' && SIGNED_TOKEN.exec(text)) || [];
  return claims + replace(secret, kind);
}

/** So that a secret gets the same stand-in whether or not it is percent-encoded. */
function percentEncoded(text: string, kind: SecretKind, replace: Replace): string {
  let decoded = text;
  try {
    decoded = decodeURIComponent(text);
  } catch {
    // A stray percent sign is part of the value.
  }
  const replaced = whole(decoded, kind, replace);
  if (replaced === decoded) return text;
  return decoded === text ? replaced : encodeURIComponent(replaced);
}

/** RFC 9110 section 11.4, and RFC 7617 for Basic. */
function inAuthorization(text: string, replace: Replace): string {
  const [, scheme = '', credentials = text] = /^([A-Za-z][\w-]* +)(\S.*)$/s.exec(text) ?? [];
  const bytes = Buffer.from(/^basic /i.test(scheme) ? credentials : '', 'base64');
  const encoding = isUtf8(bytes) ? 'utf8' : 'latin1';
  const [pair, user = '', password = ''] = /^([^:]*):(.*)$/s.exec(bytes.toString(encoding)) ?? [];
  if (pair === undefined) return scheme + whole(credentials, 'token', replace);
  const replaced = `${userIsKey(user, password) ? whole(user, 'token', replace) : user}:${whole(password, 'password', replace)}`;
  return replaced === pair ? text : scheme + Buffer.from(replaced, encoding).toString('base64');
}

/** Secrets inside ordinary text, as in a redirect to `...?access_token=...`. */
function inLinks(text: string, replace: Replace): string {
  const hasSign = text.includes('=') || text.includes('://');
  if (text.length > LONGEST_LINK || !hasSign || !MAY_EMBED.test(text)) return text;
  return text
    .replace(USER_INFO, (_all, before: string, value: string) => before + percentEncoded(value, 'password', replace))
    .replace(PARAMETER, (all, name: string, value: string) => {
      const kind = conventionalKind(name);
      if (kind === undefined || (kind === 'maybe' && !looksLikeCredential(name, value))) return all;
      return `${name}=${percentEncoded(value, kind === 'maybe' ? 'token' : kind, replace)}`;
    });
}
