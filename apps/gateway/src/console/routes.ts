import fs from 'node:fs/promises';
import type { FastifyInstance } from 'fastify';
import { bundled } from './bundle.js';

const FILES = [
  { route: '/', name: 'index.html', type: 'text/html' },
  { route: '/console/console.js', name: 'console.js', type: 'text/javascript' },
  { route: '/console/console.css', name: 'console.css', type: 'text/css' },
  { route: '/console/icon.svg', name: 'icon.svg', type: 'image/svg+xml' },
];

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  // With no policy allowed, the browser refuses to parse any string as markup.
  "require-trusted-types-for 'script'",
  "trusted-types 'none'",
].join('; ');

const HEADERS = { 'content-security-policy': POLICY, 'referrer-policy': 'no-referrer', 'cache-control': 'no-cache' };

/** The console's files. They hold no data, so they need no token: the page asks for one. */
export function consoleRoutes(app: FastifyInstance): void {
  for (const { route, name, type } of FILES) {
    app.get(route, { exposeHeadRoute: true }, async (_request, reply) => {
      const content = await fs.readFile(bundled(`page/${name}`));
      return reply.headers(HEADERS).type(`${type}; charset=utf-8`).send(content);
    });
  }
}
