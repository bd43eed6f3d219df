// json-server as its own command sets it up, with the data in memory.
import fs from 'node:fs';
import jsonServer from 'json-server';

jsonServer
  .create()
  .use(jsonServer.defaults({ logger: false, bodyParser: true }))
  .use(jsonServer.router(JSON.parse(fs.readFileSync('data.json', 'utf8'))))
  .listen(Number(process.argv[2]), '127.0.0.1');
