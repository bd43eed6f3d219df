import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exchange, routed, routedCodec } from '../../test/text-traces.js';
import { textAt } from '../message/message.js';
import { NEW_SESSION } from '../state/state.js';
import { compileClassifier } from './classifier.js';
import { inferRequestTypes } from './infer-request-types.js';
import { missedStep } from './missed-step.js';

const lines = [
  'GET /users/1',
  'DELETE /users/1',
  'GET /users/1/posts',
  'GET /users/search',
  'GET /users/search/recent',
  'POST /rpc?op=start',
  'POST /rpc?op=stop',
  'POST /rpc',
];
const classifier = compileClassifier(
  inferRequestTypes(
    lines.map((line) => exchange(line, undefined, 200, { [line]: 1 })),
    routedCodec,
  ),
);

test.each([
  ['GET /users/search', 'GET /users/search'],
  ['GET /users/2?unseen=1', 'GET /users/{}'],
  ['GET /users/search/posts', 'GET /users/{}/posts'],
  ['DELETE /users/search', 'DELETE /users/{}'],
  ['POST /rpc?op=stop', 'stop'],
  ['POST /rpc', 'POST /rpc'],
  ['POST /rpc?op=pause', undefined],
  ['GET /users/', undefined],
  ['GET /users/2/posts/3', undefined],
  ['GET /__proto__/constructor', undefined],
])('%s is of the type %s', (line, name) => {
  expect(classifier.classify(routed(line))?.name).toBe(name);
});

test('a miss names the nearest types and where they differ', () => {
  const step = missedStep(routed('GET /users/2/post'), classifier, routedCodec, NEW_SESSION);
  const { nearest } = step.explain();
  expect(nearest).toHaveLength(3);
  expect(nearest[0]).toEqual({
    requestType: 'GET /users/{}/posts',
    differences: [{ path: 'path/2', expected: 'posts', actual: 'post' }],
  });
  expect(textAt(step.response, 'detail')).toContain('GET /users/{}/posts (path/2 is post, not posts)');
});

test('every recorded request classifies to the type that counted it', () => {
  const segment = fc.constantFrom('a', 'b', '1', '22', 'v1', 'u1', 'u2', '3.json', 'x.json', '');
  const interaction = fc
    .tuple(
      fc.constantFrom('GET', 'PUT', 'DELETE'),
      fc.array(segment, { maxLength: 4 }),
      fc.constantFrom('', '?op=x', '?op=y', '?q=a'),
      fc.constantFrom(200, 404),
      segment,
    )
    .map(([verb, path, query, status, id]) =>
      exchange(`${verb} /${path.join('/')}${query}`, undefined, status, { id }),
    );
  fc.assert(
    fc.property(fc.array(interaction, { maxLength: 30, size: 'max' }), (trace) => {
      const types = inferRequestTypes(trace, routedCodec);
      const { classify } = compileClassifier(JSON.parse(JSON.stringify(types)));
      const names = trace.map(({ request }) => classify(request)?.name);
      expect(names).not.toContain(undefined);
      for (const { name, count } of types) expect(names.filter((other) => other === name)).toHaveLength(count);
    }),
    { seed: 1, numRuns: 120 },
  );
});
