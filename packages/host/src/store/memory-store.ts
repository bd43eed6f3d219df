import { Replica } from './replica.js';
import { type Ledger, localLedger, type Store } from './store.js';

export class MemoryStore implements Store {
  readonly kind = 'memory';
  readonly ready = true;
  readonly replicaNumber = 0;

  open(): Ledger {
    return localLedger(new Replica());
  }

  async close(): Promise<void> {}
}
