import type { Message, Side } from '@sv/core';
import { keepWellFormed, replaceEchoes } from './echo.js';
import type { SecretFields } from './fields.js';
import type { SecretKind } from './names.js';
import { replaceParts } from './parts.js';
import { Recurrences } from './recurrences.js';
import { isDistinctive } from './strength.js';

const BLANK = '********';

/** Blanks the secret fields of a message, wherever else they and those of `request` recur in it, and `known` secrets. */
export function maskSecrets(
  message: Message,
  request: Message | undefined,
  fields: Record<Side, SecretFields>,
  known: Recurrences,
): Message {
  let recurrences: Recurrences | undefined;
  const echoes = new Map<string, string>();
  const blankFields = (blanked: Message, from: Side, isEchoed: boolean): Message => {
    const blank = (secret: string, kind: SecretKind): string => {
      if (isDistinctive(secret, kind)) {
        recurrences ??= new Recurrences();
        recurrences.add(secret, BLANK);
      } else if (isEchoed) echoes.set(secret, BLANK);
      return BLANK;
    };
    return fields[from].rewrite(blanked, {
      leaf: (text, spot, field) => {
        const replaced = replaceParts(text, spot, blank);
        return field.type === 'literal' && replaced !== text ? '0' : replaced;
      },
    });
  };
  if (request) blankFields(request, 'client', true);
  // Alone, a message may be from either side.
  const blanked = blankFields(request ? message : blankFields(message, 'client', false), 'server', false);
  if (!recurrences && echoes.size === 0 && known.isEmpty) return blanked;
  return fields.server.rewrite(blanked, {
    leaf: (text, _spot, field) =>
      keepWellFormed(field, known.replaceIn(replaceEchoes(recurrences?.replaceIn(text) ?? text, echoes))),
  });
}
