import { describe, expect, test } from 'vitest';
import { needlemanWunsch } from './alignment.js';
import { multipleAlignment } from './multiple-alignment.js';
import { distanceToPrototype, prototypeOf, prototypes } from './prototype.js';
import { substitute, symmetricFields } from './substitution.js';
import { wholeCluster } from './whole-cluster.js';

const NAMES = ['Judith', 'Marlon', 'Oyelar', 'Kestie', 'Wendyx'];
const searches = NAMES.map((name, id) => ({
  request: `{id:${id},op:SEARCH,cn:${name}}`,
  response: `{id:${id},found,cn:${name}}`,
}));
const deletes = NAMES.map((name, id) => ({ request: `{id:${id},op:DELETE,cn:${name}}`, response: `{id:${id},gone}` }));
const spelled = (places) => places.map(({ character }) => character ?? '?').join('');

describe('substitution', () => {
  test('finds the substrings that a request and its response share', () => {
    const { response } = searches[0];
    const fields = symmetricFields(searches[0]);
    expect(fields.map(({ inResponse, length }) => response.substr(inResponse, length))).toEqual([
      '{id:0,',
      ',cn:Judith}',
    ]);
  });

  test.each(['Bo', 'Simone', 'Maximiliane'])('puts %s in the place of a recorded value', (name) => {
    expect(substitute(searches[0], `{id:417,op:SEARCH,cn:${name}}`)).toBe(`{id:417,found,cn:${name}}`);
  });
});

describe('Whole-Cluster OSV', () => {
  test('adapts the response to the nearest request', () => {
    const respond = wholeCluster([...searches, ...deletes], needlemanWunsch);
    expect(respond('{id:77,op:DELETE,cn:Marlene}')).toBe('{id:77,gone}');
    expect(respond('{id:78,op:SEARCH,cn:Marlene}')).toBe('{id:78,found,cn:Marlene}');
  });
});

describe('Prototype OSV', () => {
  test('lines up texts of different lengths', () => {
    const columns = multipleAlignment(['abcd', 'abd', 'xabcd']);
    expect(columns.map((counts) => Object.fromEntries(counts))).toEqual([
      { x: 1 },
      { a: 3 },
      { b: 3 },
      { c: 2 },
      { d: 3 },
    ]);
  });

  test('has wildcards where requests vary, and leaves out what few of them have', () => {
    expect(spelled(prototypeOf(['get:a;', 'get:b;', 'get:c;', 'get:d;', 'get:e;rare']))).toBe('get:?;');
  });

  test('weighs a constant column above one that varies', () => {
    const [constant, varying] = prototypeOf(['ab', 'ab', 'ab', 'ab', 'ax']);
    expect(constant).toEqual({ character: 'a', weight: 1 });
    expect(varying.character).toBe('b');
    expect(varying.weight).toBeLessThan(0.1);
  });

  test('takes any text for a wildcard', () => {
    const places = prototypeOf(['get:a;', 'get:b;', 'get:c;']);
    expect(distanceToPrototype(places, 'get:zzzz;')).toBe(0);
    expect(distanceToPrototype(places, 'put:a;')).toBeCloseTo(2 / 5);
  });

  test('answers from the cluster with the nearest prototype', () => {
    const respond = prototypes([searches, deletes]);
    expect(respond('{id:77,op:DELETE,cn:Bo}')).toBe('{id:77,gone}');
    expect(respond('{id:78,op:SEARCH,cn:Bo}')).toBe('{id:78,found,cn:Bo}');
  });
});
