import type { VirtualService } from '../service/virtual-service.js';
import { Listener } from './listener.js';
import type { ListenerOptions } from './options.js';

export interface Lease {
  readonly sandbox: string;
  readonly port: number;
  readonly url: string;
  /** Settles once the port is closed, for whichever reason. */
  readonly closed: Promise<void>;
  /** Closes the port and keeps the sandbox. */
  close(): Promise<void>;
}

/** Opens a port on which every request goes to one sandbox. It closes when the sandbox or the service ends. */
export async function leasePort(service: VirtualService, sandbox: string, options?: ListenerOptions): Promise<Lease> {
  const listener = await Listener.open(options);
  const unwatch = service.onSandboxEnd(sandbox, () => void listener.close({ drainMs: 0 }));
  const closed = listener.closed.then(unwatch);
  try {
    await service.sandbox(sandbox).create();
    const { url } = listener.mount(service, { sandbox });
    return { sandbox, port: listener.port, url, closed, close: () => listener.close({ drainMs: 0 }) };
  } catch (error) {
    await listener.close();
    throw error;
  }
}
