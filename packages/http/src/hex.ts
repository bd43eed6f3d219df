/** The value of a hexadecimal digit in ASCII, or -1 for any other byte. */
export function hexDigit(byte: number | undefined): number {
  if (byte === undefined) return -1;
  if (byte >= 0x30 && byte <= 0x39) return byte - 0x30;
  const letter = byte | 0x20;
  return letter >= 0x61 && letter <= 0x66 ? letter - 0x57 : -1;
}

/** Undoes escapes of a `mark` and two digits. A mark that starts no escape stands for itself. */
export function unescapeBytes(text: string, mark: '%' | '='): Buffer {
  const bytes = Buffer.from(text, 'latin1');
  const code = mark.charCodeAt(0);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    const high = bytes[at] === code ? hexDigit(bytes[at + 1]) : -1;
    const low = high < 0 ? -1 : hexDigit(bytes[at + 2]);
    bytes[length++] = low < 0 ? text.charCodeAt(at) : high * 16 + low;
    if (low >= 0) at += 2;
  }
  return bytes.subarray(0, length);
}
