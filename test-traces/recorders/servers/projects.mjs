// Crowdfunding projects in Fastify and SQLite. Bodies are JSON or forms; writes need an API key.
import fs from 'node:fs';
import formBody from '@fastify/formbody';
import Fastify from 'fastify';
import sqlite from 'node-sqlite3-wasm';

const { apiKey } = JSON.parse(fs.readFileSync('data.json', 'utf8'));
const db = new sqlite.Database();
db.exec(`
  PRAGMA foreign_keys = ON;
  CREATE TABLE project (
    slug TEXT PRIMARY KEY, title TEXT NOT NULL, owner TEXT NOT NULL, visibility TEXT NOT NULL, summary TEXT,
    state TEXT DEFAULT 'draft', stars INTEGER DEFAULT 0, cents INTEGER DEFAULT 0,
    created_at TEXT DEFAULT CURRENT_TIMESTAMP, updated_at TEXT DEFAULT CURRENT_TIMESTAMP);
  CREATE TABLE tag (slug TEXT REFERENCES project ON UPDATE CASCADE ON DELETE CASCADE, name TEXT, UNIQUE (slug, name));
  CREATE TABLE reward (
    id INTEGER PRIMARY KEY AUTOINCREMENT, slug TEXT REFERENCES project ON UPDATE CASCADE ON DELETE CASCADE, label TEXT);
`);

function refuse(statusCode, message) {
  throw Object.assign(new Error(message), { statusCode });
}

const lookUp = (slug) => db.get('SELECT * FROM project WHERE slug = ?', slug);
const find = (slug) => lookUp(slug) ?? refuse(404, `Project '${slug}' not found`);
const tagsOf = (slug) => db.all('SELECT name FROM tag WHERE slug = ? ORDER BY name', slug).map(({ name }) => name);
const assertFree = (slug) => lookUp(slug) && refuse(409, `The slug '${slug}' is taken`);
const linkTo = (slug) => `/api/projects/${slug}`;
const requiring = (...required) => ({ schema: { body: { type: 'object', required } } });

function present(slug) {
  const { cents, ...project } = find(slug);
  return { ...project, raised: (cents / 100).toFixed(2), tags: tagsOf(slug), links: { self: linkTo(slug) } };
}

const app = Fastify().register(formBody);
app.addHook('onRequest', async ({ method, headers }) => {
  if (method !== 'GET' && headers['x-api-key'] !== apiKey) refuse(401, 'Missing or wrong API key');
});

app.post('/api/projects', requiring('slug', 'title', 'owner'), async ({ body }, reply) => {
  const { slug, title, owner, visibility = 'public', summary = null } = body;
  assertFree(slug);
  db.run('INSERT INTO project (slug, title, owner, visibility, summary) VALUES (?, ?, ?, ?, ?)', [
    slug,
    title,
    owner,
    visibility,
    summary,
  ]);
  return reply.code(201).header('Location', linkTo(slug)).send(present(slug));
});

app.get('/api/projects', async ({ query: { owner, limit = 20, offset = 0 } }) => {
  const all = db.all('SELECT slug, title, state FROM project WHERE owner = ? ORDER BY slug', owner);
  return { items: all.slice(offset).slice(0, limit), meta: { total: all.length, offset: Number(offset) } };
});

app.get(linkTo(':slug'), async ({ params }) => present(params.slug));

app.patch(linkTo(':slug'), async ({ params, body }) => {
  const { title, visibility, slug } = { ...find(params.slug), ...body };
  if (slug !== params.slug) assertFree(slug);
  db.run('UPDATE project SET slug = ?, title = ?, visibility = ?, updated_at = CURRENT_TIMESTAMP WHERE slug = ?', [
    slug,
    title,
    visibility,
    params.slug,
  ]);
  return present(slug);
});

app.delete(linkTo(':slug'), async ({ params }, reply) => {
  if (find(params.slug).cents !== 0) refuse(409, 'A project with pledges cannot be deleted');
  db.run('DELETE FROM project WHERE slug = ?', params.slug);
  return reply.code(204).send();
});

app.post(linkTo(':slug/launch'), async ({ params }) => {
  if (find(params.slug).state !== 'draft') refuse(409, `Project '${params.slug}' is already live`);
  return db.get("UPDATE project SET state = 'live' WHERE slug = ? RETURNING slug, state", params.slug);
});

app.post(linkTo(':slug/star'), async ({ params }) =>
  db.get('UPDATE project SET stars = stars + 1 WHERE slug = ? RETURNING stars', find(params.slug).slug),
);

app.post(linkTo(':slug/pledges'), requiring('amount'), async ({ params, body }, reply) => {
  if (find(params.slug).state !== 'live') refuse(422, 'Only a live project takes pledges');
  db.run('UPDATE project SET cents = cents + ? WHERE slug = ?', [Math.round(body.amount * 100), params.slug]);
  return reply.code(202).send({ message: `Thank you for pledging ${body.amount}` });
});

app.post(linkTo(':slug/tags'), requiring('name'), async ({ params, body }) => {
  const { changes } = db.run('INSERT OR IGNORE INTO tag VALUES (?, ?)', [find(params.slug).slug, body.name]);
  return changes ? { tags: tagsOf(params.slug) } : refuse(409, `Already tagged '${body.name}'`);
});

app.delete(linkTo(':slug/tags/:name'), async ({ params }) => {
  const { changes } = db.run('DELETE FROM tag WHERE slug = ? AND name = ?', [find(params.slug).slug, params.name]);
  return changes ? { tags: tagsOf(params.slug) } : refuse(404, `Not tagged '${params.name}'`);
});

app.post(linkTo(':slug/rewards'), requiring('label'), async ({ params, body }, reply) => {
  const reward = db.get('INSERT INTO reward (slug, label) VALUES (?, ?) RETURNING id, label', [
    find(params.slug).slug,
    body.label,
  ]);
  return reply.code(201).send(reward);
});

app.get(linkTo(':slug/rewards'), async ({ params }) =>
  db.all('SELECT id, label FROM reward WHERE slug = ? ORDER BY id DESC', find(params.slug).slug),
);

await app.listen({ port: Number(process.argv[2]), host: '127.0.0.1' });
