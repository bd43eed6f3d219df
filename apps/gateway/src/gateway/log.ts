import { type Logger, pino } from 'pino';
import type { Config } from '../config/schema.js';

/** JSON lines on standard error, which leaves standard output to the addresses. */
export function createLog(level: Config['logLevel']): Logger {
  return pino(
    { level, timestamp: pino.stdTimeFunctions.isoTime, formatters: { level: (label) => ({ level: label }) } },
    process.stderr,
  );
}
