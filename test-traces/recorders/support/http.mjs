import http from 'node:http';
import { text } from 'node:stream/consumers';

const agent = new http.Agent({ keepAlive: true, maxSockets: 1 });

/** One exchange with a server on loopback. `json` and `form` are bodies to encode. */
export async function send(port, method, path, { headers, json, form, body } = {}) {
  const type = json ? 'application/json' : form && 'application/x-www-form-urlencoded';
  const content = json ? JSON.stringify(json) : form ? String(new URLSearchParams(form)) : body;
  const framing = content === undefined ? {} : { 'Content-Length': Buffer.byteLength(content) };
  const allHeaders = { ...(type && { 'Content-Type': type }), ...headers, ...framing };
  const response = await new Promise((resolve, reject) => {
    http
      .request({ host: '127.0.0.1', port, method, path, agent, headers: allHeaders }, resolve)
      .on('error', reject)
      .end(content);
  });
  const answer = await text(response);
  const isJson = answer && response.headers['content-type']?.includes('json');
  return { ok: response.statusCode < 300, text: answer, json: isJson ? JSON.parse(answer) : undefined };
}

export function withQuery(path, parameters) {
  const query = Object.entries(parameters).map(([name, value]) => `${name}=${encodeURIComponent(value)}`);
  return query.length ? `${path}?${query.join('&')}` : path;
}
