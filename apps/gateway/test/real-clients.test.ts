import { once } from 'node:events';
import net from 'node:net';
import { setImmediate as turn } from 'node:timers/promises';
import { promisify } from 'node:util';
import ldapjs from 'ldapjs';
import { AddRequest, Attribute, BindRequest, Change, Client, DeleteRequest } from 'ldapts';
import soap from 'soap';
import { beforeAll, describe, expect, test } from 'vitest';
import { lacks } from '../../../test/support/programs.js';
import {
  ADMIN,
  bankAt,
  bound,
  dnOf,
  envelope,
  ldapTool,
  ldif,
  person,
  STAFF,
  task,
  tasksAt,
} from './support/clients.js';
import { learn, portOf, serve, times } from './support/sv.js';

let urls: Record<string, string>;

beforeAll(async () => {
  await learn('directory', 'bank', 'tasks');
  ({ urls } = await serve(['directory.json', 'bank.json', 'tasks.json']));
});

describe.skipIf(lacks('ldapsearch', 'ldap-utils'))("OpenLDAP's tools", () => {
  test('add, find and delete an entry that was never recorded', async () => {
    const input = ldif('tool', { title: 'Cartographer' });
    expect((await ldapTool('ldapadd', urls.directory, [], { input })).status).toBe(0);
    expect((await ldapTool('ldapadd', urls.directory, [], { input })).status).toBe(68);
    const search = () => ldapTool('ldapsearch', urls.directory, ['-LLL', '-b', STAFF, '(uid=TOOL)', 'title']);
    expect((await search()).stdout).toBe(`dn: ${dnOf('tool')}\ntitle: Cartographer\n\n`);
    expect((await ldapTool('ldapdelete', urls.directory, [dnOf('tool')])).status).toBe(0);
    expect(await search()).toMatchObject({ status: 0, stdout: '' });
  });

  test('are refused with a wrong password', async () => {
    expect((await ldapTool('ldapsearch', urls.directory, ['-b', STAFF], { password: 'a-guess' })).status).toBe(49);
  });
});

test('ldapts modifies, compares and renames an entry', async () => {
  const client = await bound(urls.directory);
  await client.add(dnOf('first'), person('first', 'Øberg'));
  const modification = new Attribute({ type: 'title', values: ['Pilot'] });
  await client.modify(dnOf('first'), new Change({ operation: 'replace', modification }));
  expect(await client.compare(dnOf('first'), 'title', 'Pilot')).toBe(true);
  await client.modifyDN(dnOf('first'), 'uid=second');
  const { searchEntries } = await client.search(dnOf('second'), { scope: 'base' });
  expect(searchEntries).toMatchObject([{ uid: 'second', sn: 'Øberg', title: 'Pilot' }]);
  await expect(client.del(dnOf('first'))).rejects.toMatchObject({ code: 32 });
  await client.unbind();
});

test('ldapts has 300 requests in flight on one connection', async () => {
  const client = await bound(urls.directory);
  await times(150, (n) => client.add(dnOf(`many${n}`), person(`many${n}`, `Number${n}`)));
  const found = await times(300, (n) => client.search(dnOf(`many${n % 150}`), { scope: 'base' }));
  expect(found.map(({ searchEntries }) => searchEntries[0].sn)).toEqual(await times(300, (n) => `Number${n % 150}`));
  await client.unbind();
});

test('ldapjs adds and finds an entry', async () => {
  const client = ldapjs.createClient({ url: urls.directory });
  const call = (method, ...args) => promisify(client[method]).call(client, ...args);
  await call('bind', ADMIN.dn, ADMIN.password);
  await call('add', dnOf('js'), person('js'));
  const search = await call('search', STAFF, { scope: 'sub', filter: '(mail=js@example.org)', attributes: ['sn'] });
  const [entry] = await once(search, 'searchEntry');
  expect(entry.pojo).toMatchObject({ objectName: dnOf('js'), attributes: [{ type: 'sn', values: ['Quill'] }] });
  client.destroy();
});

test('the soap package works from the served WSDL', async () => {
  const client = await soap.createClientAsync(`${urls.bank}/savings?wsdl`);
  const accountId = 'SV-00000001';
  await client.OpenAsync({ accountId, holder: 'Quill & Daughters', currency: 'CHF' });
  await client.DepositAsync({ accountId, amount: '100.10' });
  await client.WithdrawAsync({ accountId, amount: '0.35' });
  await expect(client.WithdrawAsync({ accountId, amount: '99.76' })).rejects.toThrow('Only 99.75 is available');
  const [account] = await client.ReadAsync({ accountId });
  expect(account).toMatchObject({ accountId, holder: 'Quill & Daughters', currency: 'CHF' });
  expect(Number(account.balance)).toBe(99.75);
  await client.CloseAsync({ accountId });
  await expect(client.ReadAsync({ accountId })).rejects.toThrow(`Account ${accountId} was not found`);
});

test('fetch takes a task through its life', async () => {
  const tasks = tasksAt(urls.tasks);
  const created = await tasks.create('Say "hello"', 'zoë');
  const route = `/tasks/${created.body.id}`;
  expect(created.status).toBe(201);
  expect(created.headers.get('location')).toBe(urls.tasks + route);
  await tasks.call('PATCH', route, { done: true });
  const expected = { ...task('Say "hello"', 'zoë'), id: created.body.id, done: true };
  expect((await tasks.call('GET', '/tasks?assignee=zoë')).body).toEqual([expected]);
  expect((await tasks.call('DELETE', route)).status).toBe(200);
  expect((await tasks.call('GET', route)).status).toBe(404);
});

test('a request of no known type gets 501 and the nearest types', async () => {
  const { status, body } = await tasksAt(urls.tasks).call('GET', '/takss/1');
  expect(status).toBe(501);
  expect(body.detail).toContain('GET /tasks/');
});

describe('framing', () => {
  /** Sends the pieces, and returns all that comes back before the server closes. */
  async function converse(url: string, pieces: Uint8Array[]) {
    const socket = net.connect({ port: portOf(url), host: '127.0.0.1', noDelay: true });
    const replies = socket.toArray();
    await once(socket, 'connect');
    for (const piece of pieces) {
      await new Promise((resolve) => socket.write(piece, resolve));
      await turn();
    }
    socket.end();
    return Buffer.concat(await replies);
  }

  const cuts = {
    'split byte by byte': (bytes: Buffer) => [...bytes].map((byte) => Uint8Array.of(byte)),
    'joined in one write': (bytes: Buffer) => [bytes],
  };

  test.each(Object.entries(cuts))('LDAP messages %s', async (_name, cut) => {
    const attributes = Object.entries(person('framed')).map(
      ([type, value]) => new Attribute({ type, values: [value] }),
    );
    const requests = [
      new BindRequest({ messageId: 1, ...ADMIN }),
      new AddRequest({ messageId: 127, dn: dnOf('framed'), attributes }),
      new DeleteRequest({ messageId: 128, dn: dnOf('framed') }),
    ];
    const replies = await converse(urls.directory, cut(Buffer.concat(requests.map((request) => request.write()))));
    const success = '070a010004000400';
    expect(replies.toString('hex')).toBe(`300c02010161${success}300c02017f69${success}300d020200806b${success}`);
  });

  test.each(Object.entries(cuts))('HTTP requests %s', async (_name, cut) => {
    const accountId = 'SV-00000002';
    const requests = [
      envelope('Open', { accountId, holder: 'Zoë' }),
      envelope('Deposit', { accountId, amount: '7.25' }),
      envelope('Close', { accountId }),
    ].map(
      (body) =>
        `POST /savings HTTP/1.1\r\nHost: bank\r\nContent-Type: text/xml; charset=utf-8\r\nContent-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`,
    );
    const replies = String(await converse(urls.bank, cut(Buffer.from(requests.join('')))));
    expect(replies.match(/HTTP\/1.1 \d+|>\d+\.\d\d</g)?.join(' ')).toBe(
      'HTTP/1.1 200 >0.00< HTTP/1.1 200 >7.25< HTTP/1.1 200 >7.25<',
    );
  });

  test('bytes that are not the protocol close that connection only', async () => {
    const bystander = new Client({ url: urls.directory });
    await bystander.bind(ADMIN.dn, ADMIN.password);
    for (const url of Object.values(urls)) {
      const socket = net.connect(portOf(url), '127.0.0.1').resume();
      socket.write('\x00\x01\x02 not a request\r\n\r\n');
      await once(socket, 'close');
    }
    await bystander.add(dnOf('bystander'), person('bystander'));
    await bystander.unbind();
    expect((await bankAt(urls.bank).open('SV-00000003')).balance).toBe('0.00');
  });
});
