const MARK = 'base64:';
const WIDTH = 16;

/** What the journal gives as marked base64 becomes offsets, bytes and their printable characters. Text stays. */
export function readableWire(wire: string, mostBytes: number): string {
  const isBinary = wire.startsWith(MARK);
  const whole = isBinary ? atob(wire.slice(MARK.length)) : wire;
  const shown = whole.slice(0, mostBytes);
  const rest = whole.length > mostBytes ? `\n… and ${whole.length - mostBytes} more` : '';
  // Binary protocols can pass for UTF-8, and then show themselves by their control characters.
  if (!isBinary && !/[^\P{Cc}\t\r\n]/u.test(shown)) return shown + rest;
  return hexDump(isBinary ? [...shown].map((byte) => byte.charCodeAt(0)) : [...new TextEncoder().encode(shown)]) + rest;
}

function hexDump(bytes: readonly number[]): string {
  const hex = (value: number, digits: number): string => value.toString(16).padStart(digits, '0');
  return Array.from({ length: Math.ceil(bytes.length / WIDTH) }, (_, line) => {
    const row = bytes.slice(line * WIDTH, (line + 1) * WIDTH);
    const codes = row.map((byte) => hex(byte, 2)).join(' ');
    const text = row.map((byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '.')).join('');
    return `${hex(line * WIDTH, 4)}  ${codes.padEnd(3 * WIDTH)} ${text}`;
  }).join('\n');
}
