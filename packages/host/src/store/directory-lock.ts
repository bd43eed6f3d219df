import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { hasCode, hostError } from '../errors.js';

const LOCK_NAME = /^lock-[\da-f]+\.sock$/;
/** The shortest limit among systems on the path of a socket. */
const SOCKET_PATH_BYTES = 103;
/** How file systems without sockets, such as some shared folders, refuse one. */
const NO_SOCKETS = ['ENOTSUP', 'EPERM', 'EINVAL'];

/**
 * Holds a directory until the returned function is called or the process ends, however it ends. The lock is a listening
 * socket in the directory. Unlike a process id it is not mistaken after a reboot or from another container, and unlike
 * a time stamp it is free the moment that its holder is killed.
 */
export async function lockDirectory(directory: string): Promise<() => Promise<void>> {
  const name = `lock-${randomBytes(4).toString('hex')}.sock`;
  const fits = Buffer.byteLength(path.join(directory, name)) <= SOCKET_PATH_BYTES;
  if (process.platform === 'win32' || (!fits && process.platform !== 'linux')) return lockByName(directory);

  const descriptor = fs.openSync(directory, 'r');
  const base = fits ? directory : `/proc/self/fd/${descriptor}`;
  let stop = async (): Promise<void> => {};
  const unlock = async (): Promise<void> => {
    await stop();
    fs.closeSync(descriptor);
  };
  try {
    // Listening comes before looking, so that of two processes starting together at least one sees the other.
    stop = await listen(path.join(base, name));
    const others = fs.readdirSync(directory).filter((other) => other !== name && LOCK_NAME.test(other));
    for (const other of others) if (await isHeld(path.join(base, other))) throw lockedError(directory);
    for (const other of others) removeSocket(path.join(directory, other));
    return unlock;
  } catch (error) {
    await unlock();
    if (NO_SOCKETS.some((code) => hasCode(error, code))) return lockByName(directory);
    throw error;
  }
}

/** Where the directory cannot hold a socket, one is named after it elsewhere. */
async function lockByName(directory: string): Promise<() => Promise<void>> {
  const name = `sv-${createHash('sha256').update(fs.realpathSync(directory)).digest('hex').slice(0, 32)}`;
  const address = process.platform === 'win32' ? `\\\\.\\pipe\\${name}` : `/tmp/${name}.sock`;
  if (await isHeld(address)) throw lockedError(directory);
  if (process.platform !== 'win32') removeSocket(address);
  return listen(address);
}

/** Not `rmSync`, which stats the socket: until the next stat, Node 20 then resolves imports without following links. */
function removeSocket(file: string): void {
  try {
    fs.unlinkSync(file);
  } catch (error) {
    if (!hasCode(error, 'ENOENT')) throw error;
  }
}

async function listen(address: string): Promise<() => Promise<void>> {
  const server = net.createServer((socket) => socket.destroy()).unref();
  await once(server.listen({ path: address, writableAll: true }), 'listening');
  return () => new Promise((resolve) => server.close(() => resolve()));
}

async function isHeld(address: string): Promise<boolean> {
  const socket = net.connect(address);
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    return !hasCode(error, 'ECONNREFUSED') && !hasCode(error, 'ENOENT');
  } finally {
    socket.destroy();
  }
}

function lockedError(directory: string): Error {
  return hostError('SV_STORE_LOCKED', `Another process keeps its state in ${directory}.`);
}
