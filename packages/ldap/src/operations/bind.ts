import { type Message, NEW_SESSION, type Session } from '@sv/core';
import type { Directory } from '../directory/directory.js';
import { dnOf } from '../directory/entry.js';
import { optionalText, text } from '../fields.js';
import { nameKey, parseDn } from '../schema/dn.js';
import type { Finding } from './finding.js';
import { OBSTACLES, type Obstacle } from './obstacles.js';
import { acceptsPassword } from './passwords.js';

/** Undefined for a simple bind. */
export function mechanismOf(request: Message): string | undefined {
  return optionalText(request, 'mechanism') ?? (optionalText(request, 'method') && 'of another method');
}

/** The key of the name that a connection has once this bind succeeds. SASL hides it, so the mechanism stands in. */
export function identityOf(request: Message): string | undefined {
  const mechanism = mechanismOf(request);
  if (mechanism !== undefined) return `SASL ${mechanism}`;
  return text(request, 'password') === '' ? undefined : nameKey(text(request, 'dn'));
}

/** RFC 4511 section 4.2 and RFC 4513 section 5. A bind that fails leaves the connection anonymous. */
export function bind(request: Message, directory: Directory): Finding {
  const mechanism = mechanismOf(request);
  if (mechanism !== undefined) return saslBind(request, mechanism, directory);
  const name = text(request, 'dn');
  const bound = identityOf(request);
  const entry = bound ? directory.get(bound) : undefined;
  const accepted = bound ? { bound, name: entry ? dnOf(entry) : (parseDn(name)?.text ?? name) } : NEW_SESSION;
  return { obstacle: obstacleTo(request, bound, directory), session: { accepted, refused: NEW_SESSION } };
}

function obstacleTo(request: Message, key: string | undefined, directory: Directory): Obstacle | undefined {
  const name = text(request, 'dn');
  if (!['', '3'].includes(text(request, 'version')) && !directory.server.has('bindsVersion2')) return OBSTACLES.version;
  if (key === undefined) return name === '' ? OBSTACLES.noName : OBSTACLES.noPassword;
  if (acceptsPassword(key, text(request, 'password'), directory)) return undefined;
  if (directory.get(key) || directory.server.named('password', key).size > 0) return OBSTACLES.wrongPassword;
  return parseDn(name) ? OBSTACLES.unknownName : OBSTACLES.invalidName;
}

/** The credentials are only data to us: the exchange takes as many rounds as it did in the recording. */
function saslBind(request: Message, mechanism: string, { server, session }: Directory): Finding {
  const rounds = server.habits.saslRounds.find((known) => known.mechanism === mechanism)?.rounds;
  const round = Number(session.round ?? 0) + 1;
  const done = round >= (rounds ?? 1);
  const accepted: Session = done
    ? { bound: identityOf(request) as string, name: text(request, 'dn') }
    : { round: String(round) };
  return {
    obstacle: rounds === undefined ? OBSTACLES.unknownMechanism : done ? OBSTACLES.saslEnds : OBSTACLES.saslGoesOn,
    facts: [`the mechanism is ${mechanism}`, `it is round ${round} of the exchange`],
    session: { accepted, refused: NEW_SESSION },
  };
}
