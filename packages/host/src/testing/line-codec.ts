import { CONTRACT_VERSION, type Codec, type Message, textAt } from '@sv/core';

/** `op=get key=a` and a newline. An `id` pairs frames; `host`, `path` and `sandbox` route them. */
export function parseLine(line: string): Message {
  return line.split(' ').map((word) => {
    const at = word.indexOf('=');
    if (at < 1) throw new Error('A word is not name=value.');
    return { name: word.slice(0, at), value: decodeURIComponent(word.slice(at + 1)) };
  });
}

export function printLine(message: Message): string {
  return message
    .map(({ name, value }) => {
      if (typeof value !== 'string') throw new Error(`${name} is not text`);
      return `${name}=${value.replace(/[% \n]/g, encodeURIComponent)}`;
    })
    .join(' ');
}

export function replyTo(request: Message | undefined, fields: Record<string, string>): Message {
  const id = request && textAt(request, 'id');
  return Object.entries(id ? { id, ...fields } : fields).map(([name, value]) => ({ name, value }));
}

const ROLES = { op: 'keyword', status: 'keyword', id: 'correlation', password: 'secret' } as const;

export const lineCodec: Codec = {
  contract: CONTRACT_VERSION,
  protocol: 'line',
  recognise: (bytes) => Number(/^(id|op)=/.test(bytes.toString('latin1', 0, 3))),
  frameLength(buffered) {
    if (buffered[0] === 0) throw new Error('A line cannot start with a zero byte.');
    return buffered.indexOf('\n') + 1 || undefined;
  },
  pair(frame) {
    const text = frame.toString('latin1', 0, 100);
    return { id: /^id=(\w+)/.exec(text)?.[1], kind: text.includes('op=quit') ? 'oneway' : 'complete' };
  },
  decode: (bytes) => parseLine(bytes.toString().slice(0, -1)),
  encode(message, _from, context) {
    const line = printLine(message).replace('=PUBLIC-URL', () => `=${context?.publicUrl}`);
    return Buffer.from(`${line}\n`);
  },
  errorReply: ({ kind, detail }, request) => replyTo(request, { status: kind, detail }),
  roleOf: ([name]) => ROLES[name as keyof typeof ROLES],
  serving: {
    schemes: { plain: 'line', secure: 'lines' },
    routeOf: (request) => ({
      host: textAt(request, 'host'),
      path: textAt(request, 'path'),
      sandbox: textAt(request, 'sandbox'),
    }),
    withoutPrefix: (request, prefix) =>
      request.map((field) => (field.name === 'path' ? { ...field, value: field.value.slice(prefix.length) } : field)),
    intercept: (request) => (textAt(request, 'op') === 'ping' ? replyTo(request, { status: 'pong' }) : undefined),
    prompt: (buffered) => (buffered.subarray(0, 9).includes('expect=go') ? Buffer.from('status=go\n') : undefined),
    closesAfter: (request) => ['quit', 'last'].includes(textAt(request, 'op') ?? ''),
    startTls: (request, available) =>
      textAt(request, 'op') === 'starttls' ? replyTo(request, { status: available ? 'ok' : 'declined' }) : undefined,
  },
};
