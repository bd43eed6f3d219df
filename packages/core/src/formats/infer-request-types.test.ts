import { describe, expect, test } from 'vitest';
import { bareCodec, command, exchange, flat, routed, routedCodec } from '../../test/text-traces.js';
import { fromPlain } from '../message/plain.js';
import { compileClassifier } from './classifier.js';
import { inferRequestTypes } from './infer-request-types.js';
import { parameterValue, requestTypeSchema } from './request-type.js';

const namesOf = (trace, codec = routedCodec, options = {}) =>
  inferRequestTypes(trace, codec, options).map(({ name }) => name);
const get = (path, reply = {}, status = 200) => exchange(`GET ${path}`, undefined, status, reply);
const times = (count, make) => Array.from({ length: count }, (_, at) => make(at)).flat();

describe('routes', () => {
  test('one life cycle gives a parameter for every verb', () => {
    const trace = [
      exchange('POST /things', { name: 'a' }, 201, { id: 1, name: 'a' }),
      get('/things/1', { id: 1, name: 'a' }),
      exchange('DELETE /things/1', undefined, 204),
      get('/things/1', {}, 404),
    ];
    const types = inferRequestTypes(trace, routedCodec);
    expect(types.map(({ name, count }) => [name, count])).toEqual([
      ['DELETE /things/{}', 1],
      ['GET /things/{}', 2],
      ['POST /things', 1],
    ]);
    expect(types[1]).toMatchObject({ parameters: ['path/1'], keywords: { method: 'GET', 'path/0': 'things' } });
    expect(types[1].format).toBe('{method:GET,path:{0:things,1:(.*)},query:{},headers:{}}');
    expect(types.map((type) => requestTypeSchema.parse(type))).toEqual(types);
  });

  test('a word that comes and goes is a key, even if it is never echoed', () => {
    const trace = [
      exchange('PUT /kv/foo', 'bar', 204),
      get('/kv/foo', 'bar'),
      exchange('DELETE /kv/foo', undefined, 204),
      get('/kv/foo', '', 404),
    ];
    expect(namesOf(trace)).toEqual(['DELETE /kv/{}', 'GET /kv/{}', 'PUT /kv/{}']);
  });

  test('a part of a record that comes and goes is no key', () => {
    const trace = [exchange('PUT /users/7/avatar', 'x', 204), exchange('DELETE /users/7/avatar', undefined, 204)];
    expect(namesOf(trace)).toEqual(['DELETE /users/{}/avatar', 'PUT /users/{}/avatar']);
  });

  test.each([
    ['is echoed', [get('/users/alice', { login: 'alice' })]],
    ['was sent to the collection', [exchange('POST /users', { nick: 'alice' }, 201), get('/users/alice')]],
    ['ends a link', [exchange('POST /users', {}, 201, {}, { location: '/users/alice' }), get('/users/alice')]],
    ['has alike siblings', ['ann', 'bob', 'cy', 'di'].map((name) => get(`/users/${name}`, { age: 3 }))],
    ['was put beside an absent one', [exchange('PUT /users/ann', 'x', 204), get('/users/bob', '', 404)]],
    ['is unknown in a collection', [get('/users/nobody', {}, 404)]],
    ['is one of a series', [get('/users/u1'), get('/users/u2', { other: 1 })]],
    ['is unknown beside ids', [get('/users/17'), get('/users/nobody', {}, 404)]],
  ])('a word that %s is a parameter', (_, trace) => {
    expect(namesOf(trace).filter((name) => name.startsWith('GET'))).toEqual(['GET /users/{}']);
  });

  test.each(['/v1/me', '/1.1/me', '/oauth2/token', '/api/2/issues', '/2010-04-01/calls', '/net/ipv6s'])(
    '%s is literal',
    (path) => expect(namesOf([get(path)])).toEqual([`GET ${path}`]),
  );

  test('sibling collections stay apart, though they answer alike and name their type', () => {
    const collections = ['comments', 'posts', 'roles', 'tags', 'users'];
    const trace = collections.flatMap((type) => [get(`/${type}`, []), get(`/${type}/1`, { id: 1, type })]);
    expect(namesOf(trace)).toEqual(collections.flatMap((name) => [`GET /${name}`, `GET /${name}/{}`]));
  });

  test('actions stay apart, though they answer alike', () => {
    const actions = ['cancel', 'hold', 'pay', 'refund', 'ship'];
    const trace = actions.map((action, id) => exchange(`POST /orders/${id}/${action}`, {}, 200, { id, action }));
    expect(namesOf(trace)).toEqual(actions.map((action) => `POST /orders/{}/${action}`));
  });

  test('a link from a record to a part of it announces no member', () => {
    const trace = [exchange('PATCH /teams/x1y2', {}, 200, { related: '/teams/x1y2/links' }), get('/teams/x1y2/links')];
    expect(namesOf(trace)).toContain('GET /teams/{}/links');
  });

  test('a key can span segments', () => {
    expect(namesOf([get('/keys/app/colour', { key: '/app/colour' })])).toEqual(['GET /keys/{}/{}']);
    const words = [...'abcdefghijkl'];
    expect(namesOf(words.map((word) => get(`/files/${word}dir/${word}file`, { size: 1 })))).toEqual([
      'GET /files/{}/{}',
    ]);
  });

  test('lists below a mount point of any name stay apart', () => {
    expect(namesOf(['posts', 'roles', 'tags', 'users'].map((name) => get(`/shop/${name}`, [])))).toHaveLength(4);
  });

  test('a view beside ids stays literal', () => {
    expect(namesOf([get('/users/1', { id: 1 }), get('/users/me', { id: 1 })])).toEqual([
      'GET /users/me',
      'GET /users/{}',
    ]);
  });

  test.each([
    ['/show/123.json', 'GET /show/{}.json', '9.json'],
    ['/jobs/123:cancel', 'GET /jobs/{}:cancel', '9:cancel'],
    ['/data/Products(123)', 'GET /data/Products({})', 'Products(9)'],
  ])('%s has fixed text around its parameter', (path, name, fresh) => {
    const [type] = inferRequestTypes([get(path)], routedCodec);
    expect(type.name).toBe(name);
    expect(parameterValue(type, 'path/1', fresh)).toBe('9');
  });

  test('a key that the user names is a parameter without other evidence', () => {
    expect(namesOf([get('/pages/home')], routedCodec, { isKey: (path) => path === 'path/1' })).toEqual([
      'GET /pages/{}',
    ]);
  });
});

describe('discriminators', () => {
  test('the operation is found without any help from the codec', () => {
    const trace = [
      ['{id:1,x:A,cn:Judith,sn:Smith}', '{id:1,x:AddRsp,result:Ok}'],
      ['{id:2,x:S,cn:Judith}', '{id:2,x:SearchRsp,result:Ok,cn:Judith,sn:Smith}'],
      ['{id:3,x:D,cn:Judith}', '{id:3,x:DeleteRsp,result:Ok}'],
      ['{id:4,x:A,cn:Gavin,sn:Jones}', '{id:4,x:AddRsp,result:Ok}'],
      ['{id:5,x:S,cn:Judith}', '{id:5,x:SearchRsp,result:Not found}'],
      ['{id:6,x:D,cn:Gavin}', '{id:6,x:DeleteRsp,result:Ok}'],
    ].map(([request, response]) => ({ request: flat(request), response: flat(response), connection: '1' }));
    const types = inferRequestTypes(trace, bareCodec);
    expect(types.map(({ name }) => name)).toEqual(['A', 'D', 'S']);
    expect(types[1].format).toBe('{id:(.*),x:D,cn:(.*)}');
  });

  test('remote calls are told apart after one example each', () => {
    const call = (method, id) => exchange('POST /rpc', { id, method, params: ['k'] }, 200, { id, result: true });
    expect(namesOf(['put', 'get', 'remove'].map(call))).toEqual(['get', 'put', 'remove']);
  });

  test('an action in the query tells types apart', () => {
    expect(namesOf([get('/?Action=Send'), get('/?Action=Purge')])).toEqual(['Purge', 'Send']);
  });

  test('a field of any name counts if it decides the shape', () => {
    const trace = times(20, (at) => [
      exchange('POST /', { what: 'open', owner: `o${at}` }, 200, { number: at }),
      exchange('POST /', { what: 'pay', number: at, amount: 1 }, 200, { balance: 1 }),
    ]);
    expect(namesOf(trace)).toEqual(['open', 'pay']);
  });

  test('a query document is a type, named after its operation or first field', () => {
    const ask = (query) => exchange('POST /graph', { query, variables: { id: 1 } }, 200, { data: {} });
    expect(namesOf([ask('query Find($id: ID) { user(id: $id) { name } }'), ask('{ users { name } }')])).toEqual([
      'Find',
      'users',
    ]);
  });

  test('data with few values is no discriminator', () => {
    const trace = times(30, (at) => {
      const rule = { priority: ['low', 'high'][at % 2], urgent: at % 2 === 0, action: ['allow', 'deny'][at % 2] };
      return [
        exchange('POST /rules', { ...rule, ...(at % 2 && { reason: 'x' }) }, 201, { id: at, ...rule }),
        get(`/rules?state=${['open', 'done'][at % 2]}`, at % 2 ? [] : [{ id: at }]),
      ];
    });
    expect(namesOf(trace)).toEqual(['GET /rules', 'POST /rules']);
  });

  test('an ignored field is no discriminator', () => {
    const trace = [get('/?Action=Send'), get('/?Action=Purge')];
    expect(namesOf(trace, routedCodec, { ignore: (path) => path === 'query/Action' })).toEqual(['GET /']);
  });

  test('operations of one name in two namespaces get different names', () => {
    const call = (operation) => ({ ...get('/svc'), request: [...routed('POST /svc'), ...fromPlain({ operation })] });
    expect(namesOf(['{a}read', '{b}read', '{a}write'].map(call))).toEqual([
      'POST /svc read',
      'POST /svc read #2',
      'write',
    ]);
  });
});

describe('commands', () => {
  const typesOf = (lines) =>
    inferRequestTypes(
      lines.map((line) => ({ request: command(line), response: command('OK'), connection: '1' })),
      bareCodec,
    );

  test('the verb matches in any case, with any number of further arguments', () => {
    const types = typesOf(['SADD s a b', 'sadd t c d', 'GET FOO', 'GET BAR', 'PING']);
    const { classify } = compileClassifier(types);
    expect(types.map(({ name }) => name)).toEqual(['GET', 'PING', 'SADD']);
    expect(['Sadd u x', 'SADD u x y z', 'ping', 'GET', 'FLY x'].map((line) => classify(command(line))?.name)).toEqual([
      'SADD',
      'SADD',
      'PING',
      undefined,
      undefined,
    ]);
  });

  test('a tag may come before the verb', () => {
    expect(typesOf(['a001 LOGIN ann', 'a002 LOGOUT']).map(({ keywords }) => keywords)).toEqual([
      { 1: 'LOGIN' },
      { 1: 'LOGOUT' },
    ]);
  });

  test('a second word that fixes the number of arguments is a subcommand', () => {
    expect(typesOf(['CONFIG GET a', 'CONFIG SET a b']).map(({ name }) => name)).toEqual(['CONFIG GET', 'CONFIG SET']);
  });
});
