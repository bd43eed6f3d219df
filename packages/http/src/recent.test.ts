import fc from 'fast-check';
import { expect, test, vi } from 'vitest';

/** A codec that remembers nothing of earlier messages. */
async function freshCodec() {
  vi.resetModules();
  const [{ httpCodec }, { plainDialect }] = await Promise.all([import('./codec.js'), import('./dialect.js')]);
  return httpCodec(plainDialect);
}

const opening = fc.constantFrom(
  'a',
  'ab',
  'p:a',
  'a xmlns="urn:1"',
  'p:a xmlns:p="urn:1"',
  'p:a xmlns:p="urn:2"',
  'a b=">"',
);
const element = (content) => fc.tuple(opening, content).map(([tag, text]) => `<${tag}>${text}</${tag.split(' ')[0]}>`);
const several = (item) => fc.array(item, { maxLength: 2 }).map((items) => items.join(''));
const requests = fc
  .tuple(
    fc.constantFrom('/a', '/a/', '/bc?d'),
    fc.constantFrom('', 'X-A: 1\r\n', 'X-A: 2\r\n'),
    element(several(element(fc.constantFrom('', 'é', '<a/>')))),
  )
  .map(([target, header, xml]) => {
    const body = xml + ' '.repeat(200 - Buffer.byteLength(xml));
    return Buffer.from(
      `POST ${target} HTTP/1.1\r\n${header}Content-Type: text/xml\r\nContent-Length: 200\r\n\r\n${body}`,
    );
  });

function roundTrip(codec, bytes) {
  const message = codec.decode(bytes, 'client');
  return [message, codec.encode(message, 'client').toString()];
}

test('what is remembered of earlier messages never changes how one is read or written', async () => {
  const property = fc.asyncProperty(fc.array(requests, { minLength: 20, maxLength: 20 }), async (samples) => {
    const [forwards, backwards] = [await freshCodec(), await freshCodec()];
    const expected = samples.map((bytes) => roundTrip(forwards, bytes));
    expect(samples.toReversed().map((bytes) => roundTrip(backwards, bytes))).toEqual(expected.toReversed());
  });
  await fc.assert(property, { seed: 8, numRuns: 5 });
}, 30_000);
