export type Header = readonly [name: string, value: string];

/** RFC 9110 section 5.6.2. */
export const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

export function headerNamed(headers: readonly Header[], wanted: string): string | undefined {
  return headers.find(([name]) => name.toLowerCase() === wanted)?.[1];
}

export function without(headers: readonly Header[], ...names: string[]): Header[] {
  return headers.filter(([name]) => !names.includes(name.toLowerCase()));
}

export function httpBytes(startLine: string, headers: readonly Header[], body: Buffer): Buffer {
  const lines = headers.map(([name, value]) => `${name}: ${value}\r\n`);
  return Buffer.concat([Buffer.from(`${startLine}\r\n${lines.join('')}\r\n`), body]);
}

const START_LINE = /^(?:HTTP\/1\.[01] \d{3}|[A-Z-]+ \S+ HTTP\/1\.[01](?:\r?\n|$))/;

/**
 * Makes an HTTP message that was typed or edited into a well-formed one: CRLF in its head, a blank line after it, and
 * the body's true length. Anything else, and a message that is right already, comes back unchanged.
 */
export function mendHttp(bytes: Buffer): Buffer {
  if (!START_LINE.test(bytes.toString('latin1', 0, 16_384))) return bytes;
  const text = bytes.toString('latin1');
  const blank = /\r?\n\r?\n/.exec(text);
  const body = blank ? text.slice(blank.index + blank[0].length) : '';
  let head = (blank ? text.slice(0, blank.index) : text.replace(/\r?\n$/, '')).replace(/\r?\n/g, '\r\n');
  // A response without a body may state the length that it would have had (RFC 9110 section 8.6).
  const needsLength = body !== '' || !head.startsWith('HTTP/');
  if (needsLength && !/\ntransfer-encoding:/i.test(head)) {
    const stated = /(\ncontent-length:[ \t]*)[^\r]*/i;
    if (stated.test(head)) head = head.replace(stated, (_all, name: string) => name + body.length);
    else if (body !== '') head += `\r\nContent-Length: ${body.length}`;
  }
  return Buffer.from(`${head}\r\n\r\n${body}`, 'latin1');
}
