/** Says where `JSON.parse` failed. Its own message may quote the text, and so a secret. */
export function jsonFault(error: unknown, text: string): string {
  const { message } = error as Error;
  const position = Number(/at position (\d+)/.exec(message)?.[1] ?? Number.NaN);
  if (message.includes('end of JSON') || position >= text.length) return 'it ends too early';
  if (Number.isNaN(position)) return 'it has a character that does not belong';
  const lines = text.slice(0, position).split('\n');
  const column = `column ${(lines.at(-1)?.length ?? 0) + 1}`;
  return `the fault is at ${text.trim().includes('\n') ? `line ${lines.length}, ${column}` : column}`;
}
