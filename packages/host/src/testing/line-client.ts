import { once } from 'node:events';
import net from 'node:net';
import readline from 'node:readline';

export class LineClient {
  /** Settles when the connection closes, with the code of the error that closed it. */
  readonly closed: Promise<string | undefined>;
  readonly #lines: string[] = [];
  readonly #readers: ((line: string | undefined) => void)[] = [];

  constructor(readonly socket: net.Socket) {
    let code: string | undefined;
    readline
      .createInterface({ input: socket })
      .on('line', (line) => (this.#readers.shift() ?? ((late) => this.#lines.push(late as string)))(line))
      .on('error', () => {});
    socket.on('error', (error: NodeJS.ErrnoException) => {
      code = error.code;
    });
    this.closed = new Promise((resolve) => socket.once('close', () => resolve(code)));
    void this.closed.then(() => {
      for (const reader of this.#readers.splice(0)) reader(undefined);
    });
  }

  static async connect(port: number): Promise<LineClient> {
    const client = new LineClient(net.connect({ port, host: '127.0.0.1', noDelay: true }));
    await once(client.socket, 'connect');
    return client;
  }

  send(...lines: string[]): void {
    this.socket.write(lines.map((line) => `${line}\n`).join(''));
  }

  /** Undefined once the connection has closed. */
  async read(): Promise<string | undefined> {
    if (this.#lines.length > 0 || this.socket.closed) return this.#lines.shift();
    return new Promise((resolve) => this.#readers.push(resolve));
  }

  async ask(line: string): Promise<string | undefined> {
    this.send(line);
    return this.read();
  }

  async readToEnd(): Promise<string[]> {
    await this.closed;
    return this.#lines.splice(0);
  }
}
