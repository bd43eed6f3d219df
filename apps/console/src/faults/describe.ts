import type { Fault } from '../api/types.js';
import { clipped, number } from '../ui/format.js';

const LONGEST_REPLY = 120;

export const CONNECTION_EFFECTS = {
  drop: 'close the connection',
  reset: 'reset the connection',
  hang: 'never reply',
} as const;

export const ERROR_EFFECTS = {
  unavailable: 'answer that the service is unavailable',
  internal: 'answer with an internal error',
  limit: 'answer that a limit was passed',
} as const;

export function describeFault({ delay, scale, outcome, reply, error, connection, applied }: Fault): string {
  const wait = delay === 'recorded' ? 'wait as long as in the recording' : `wait ${number(delay ?? 0)} ms`;
  const effects = [
    delay !== undefined && (scale === undefined ? wait : `${wait} × ${scale}`),
    outcome !== undefined && `answer with "${outcome}"`,
    reply && `answer with ${clipped(JSON.stringify(reply), LONGEST_REPLY)}`,
    error && ERROR_EFFECTS[error],
    connection && CONNECTION_EFFECTS[connection],
  ];
  return effects.filter(Boolean).join(', then ') + (applied ? '; the state still changes' : '');
}
