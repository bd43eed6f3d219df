// A time format is given by an example, so that a model shows at a glance what it will write.

export interface ParsedTime {
  /** Milliseconds since 1970. A time without a zone is read as UTC. */
  readonly instant: number;
  /** The smallest step that the format can show, in milliseconds. */
  readonly resolution: number;
  /** A bare number, which might just as well be an id or an amount. */
  readonly bare: boolean;
}

interface TimeFormat {
  readonly pattern: RegExp;
  parse(match: RegExpExecArray): ParsedTime;
  write(match: RegExpExecArray, instant: number): string;
}

const DAY = 86_400_000;

function zoneOffset(zone: string | undefined): number {
  const [, sign, hours, minutes = '0'] = /([-+])(\d\d):?(\d\d)?/.exec(zone ?? '') ?? [];
  return sign ? Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) * 60_000 : 0;
}

function fraction(instant: number, digits: number): string {
  return digits === 0
    ? ''
    : `.${String(instant % 1000)
        .padStart(3, '0')
        .padEnd(digits, '0')
        .slice(0, digits)}`;
}

function resolutionOf(digits: string): number {
  return Math.max(1, 1000 / 10 ** digits.length);
}

/** ISO 8601, SQL and ASN.1 spellings. */
const numeric: TimeFormat = {
  pattern:
    /^((?:19|2\d)\d\d)([-/]?)([01]\d)\2([0-3]\d)(?:([T ]?)(\d\d)(:?)(\d\d)\7(\d\d)(?:\.(\d+))?)?( ?(?:Z|UTC|[-+]\d\d(?::?\d\d)?))?$/,
  parse: ([, year, dash, month, day, between, hour, , minute, second, digits = '', zone]) => ({
    instant:
      Date.UTC(
        Number(year),
        Number(month) - 1,
        Number(day),
        Number(hour ?? 0),
        Number(minute ?? 0),
        Number(second ?? 0),
      ) +
      Math.floor(Number(`0.${digits}0`) * 1000) -
      zoneOffset(zone),
    resolution: hour === undefined ? DAY : resolutionOf(digits),
    bare: !dash && !between && !zone,
  }),
  write: ([, , dash = '', , , between, hour, colon = '', , , digits = '', zone = ''], instant) => {
    const iso = new Date(instant + zoneOffset(zone)).toISOString();
    const time = `${between}${iso.slice(11, 19).replaceAll(':', colon)}${fraction(instant, digits.length)}`;
    return `${iso.slice(0, 10).replaceAll('-', dash)}${hour === undefined ? '' : time}${zone}`;
  },
};

const parseNamed = ([text]: RegExpExecArray): ParsedTime => ({
  instant: Date.parse(text),
  resolution: 1000,
  bare: false,
});

/** RFC 5322. */
const dayFirst: TimeFormat = {
  pattern: /^[A-Z][a-z]{2}, \d\d [A-Z][a-z]{2} \d{4} \d\d:\d\d:\d\d (GMT|UTC|[-+]\d{4})$/,
  parse: parseNamed,
  write: ([, zone = ''], instant) => new Date(instant + zoneOffset(zone)).toUTCString().replace('GMT', zone),
};

/** The layout of the Unix `date` command. */
const yearLast: TimeFormat = {
  pattern: /^[A-Z][a-z]{2} [A-Z][a-z]{2} \d\d \d\d:\d\d:\d\d (GMT|UTC|[-+]\d{4}) \d{4}$/,
  parse: parseNamed,
  write: ([, zone], instant) => {
    const [weekday, day, month, year, time] = new Date(instant + zoneOffset(zone)).toUTCString().split(/,? /);
    return [weekday, month, day, time, zone, year].join(' ');
  },
};

/** Seconds since 1970, or thousandths, millionths or billionths of them. */
const epoch: TimeFormat = {
  pattern: /^([12]\d{9})(\.?)(\d{0,9})$/,
  parse: ([, seconds, , digits = '']) => ({
    instant: Number(seconds) * 1000 + Number(digits.padEnd(3, '0').slice(0, 3)),
    resolution: resolutionOf(digits),
    bare: true,
  }),
  write: ([, , point, digits = ''], instant) =>
    `${Math.floor(instant / 1000)}${point}${fraction(instant, digits.length).slice(1)}`,
};

const FORMATS = [numeric, dayFirst, yearLast, epoch];

export function parseTime(text: string): ParsedTime | undefined {
  if (text.length < 8 || text.length > 40) return undefined;
  for (const format of FORMATS) {
    const match = format.pattern.exec(text);
    const parsed = match && format.parse(match);
    if (parsed && Number.isFinite(parsed.instant)) return parsed;
  }
  return undefined;
}

export function formatTime(example: string, instant: number): string {
  for (const format of FORMATS) {
    const match = format.pattern.exec(example);
    if (match) return format.write(match, Math.floor(instant));
  }
  return example;
}
