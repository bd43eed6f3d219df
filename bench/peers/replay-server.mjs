// Sends recorded replies in their order without reading the requests: the least that any Node server spends on them.
import fs from 'node:fs';
import net from 'node:net';

const [file, port] = process.argv.slice(2);
const replies = JSON.parse(fs.readFileSync(file, 'utf8')).map((reply) => reply && Buffer.from(reply, 'base64'));
let next = 0;

/** A request without a reply ends its connection, and may arrive after the next connection's first. */
function serve(socket) {
  let isEnding = false;
  socket.on('error', () => {});
  socket.on('data', () => {
    if (isEnding) return;
    while (!replies[next % replies.length]) next++;
    socket.write(replies[next++ % replies.length]);
    isEnding = !replies[next % replies.length];
  });
}

net.createServer({ noDelay: true }, serve).listen({ host: '127.0.0.1', port: Number(port) });
