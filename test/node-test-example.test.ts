import { expect, test } from 'vitest';
import { run } from './support/projects.js';
import { ROOT } from './support/repository.js';

test('the example for node:test passes', async () => {
  const report = await run(ROOT, 'node', '--test', '--test-reporter=tap', 'examples/library/with-node.test.mjs');
  expect(report).toMatch(/^# pass 2\n# fail 0$/m);
});
