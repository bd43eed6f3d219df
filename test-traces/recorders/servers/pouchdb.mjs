// CouchDB's HTTP API from express-pouchdb, over one database in memory.
import expressPouchdb from 'express-pouchdb';
import memory from 'pouchdb-adapter-memory';
import core from 'pouchdb-core';
import mapReduce from 'pouchdb-mapreduce';
import replication from 'pouchdb-replication';

const PouchDB = core.plugin(memory).plugin(mapReduce).plugin(replication).defaults({ adapter: 'memory' });
const app = expressPouchdb(PouchDB, { mode: 'minimumForPouchDB' });
await new PouchDB('recipes').info();
app.listen(Number(process.argv[2]), '127.0.0.1');
