// One constant HTTP reply from each of four stacks. Plain JavaScript, so that no loader is measured with them.
import net from 'node:net';

const [stack, portText, type, body] = process.argv.slice(2);
const address = { host: '127.0.0.1', port: Number(portText) };
const request = Buffer.from('GET /tasks/1 HTTP/1.1\r\nHost: localhost\r\n\r\n');
const reply = Buffer.from(
  `HTTP/1.1 200 OK\r\nContent-Type: ${type}\r\nContent-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`,
);

/** Serves a model of one interaction, with the journal on. `replacing` gives the codec's members to stand in for. */
async function serveModel(replacing) {
  const { learn } = await import('@sv/core');
  const { virtualize } = await import('@sv/host');
  const { codec } = await import('@sv/rest');
  const asked = codec.decode(request, 'client');
  const model = learn([{ connection: '1', request: asked, response: codec.decode(reply, 'server') }], codec);
  await virtualize({ ...codec, ...replacing(asked) }, model, address);
}

const STACKS = {
  // It takes each chunk for a request, which is enough for a client that waits for its replies.
  socket() {
    const answer = (socket) => socket.on('data', () => socket.write(reply)).on('error', () => {});
    net.createServer({ noDelay: true }, answer).listen(address);
  },
  async fastify() {
    const { default: fastify } = await import('fastify');
    await fastify()
      .get('/tasks/1', (_request, response) => void response.type(type).send(body))
      .listen(address);
  },
  listener: () => serveModel((asked) => ({ decode: () => asked, encode: () => reply })),
  host: () => serveModel(() => ({})),
};

await STACKS[stack]();
