import { type Field, fieldNamed, type Message, textAt } from '@sv/core';
import { header } from './headers.js';

const HIDDEN_OR_SAFE = /^(?:access-control-.*|content-type|content-length|set-cookie|vary)$/;

/** The answer to a preflight, which allows whatever it asks for. Undefined for any other request. */
export function preflightReply(request: Message): Message | undefined {
  if (textAt(request, 'method') !== 'OPTIONS' || textAt(request, 'headers', 'origin') === undefined) return undefined;
  const method = textAt(request, 'headers', 'access-control-request-method');
  if (method === undefined) return undefined;
  const headers = [header('Access-Control-Allow-Methods', method), header('Access-Control-Max-Age', '600')];
  const asked = textAt(request, 'headers', 'access-control-request-headers');
  if (asked) headers.push(header('Access-Control-Allow-Headers', asked));
  return [
    { name: 'status', value: '204' },
    { name: 'headers', value: headers },
  ];
}

/** Lets a page at `origin` read the response, whichever origin the recorded service allowed. */
export function allowOrigin(recorded: readonly Field[], origin: string): Field[] {
  const granted = [header('Access-Control-Allow-Origin', origin), header('Access-Control-Allow-Credentials', 'true')];
  const headers = recorded.map((field) => {
    const grant = fieldNamed(granted, field.name);
    return grant === undefined ? field : { ...field, value: grant.value };
  });
  const exposed = new Set(recorded.map(({ name }) => name).filter((name) => !HIDDEN_OR_SAFE.test(name)));
  if (exposed.size > 0) granted.push(header('Access-Control-Expose-Headers', [...exposed].join(', ')));
  headers.push(...granted.filter(({ name }) => fieldNamed(recorded, name) === undefined));
  const varies = recorded.some(({ name, value }) => name === 'vary' && /origin|\*/i.test(String(value)));
  return varies ? headers : [...headers, header('Vary', 'Origin')];
}
