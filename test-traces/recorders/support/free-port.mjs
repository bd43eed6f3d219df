import { once } from 'node:events';
import net from 'node:net';

// Systems give outgoing connections ports from 32768 up, so one of those could be taken before its server listens.
const [LOWEST, COUNT] = [20_000, 12_000];
let offset = Math.floor(Math.random() * COUNT);

export async function freePort(wanted = 0) {
  if (wanted !== 0) return probed(wanted);
  for (let attempt = 0; ; attempt++) {
    try {
      return await probed(LOWEST + (offset++ % COUNT));
    } catch (error) {
      if (error.code !== 'EADDRINUSE' || attempt >= COUNT) throw error;
    }
  }
}

async function probed(port) {
  const probe = net.createServer().listen(port, '127.0.0.1');
  await once(probe, 'listening');
  await once(probe.close(), 'close');
  return port;
}
