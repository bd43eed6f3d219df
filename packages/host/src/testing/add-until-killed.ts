import fs from 'node:fs';
import { VirtualService } from '../service/virtual-service.js';
import { openStore } from '../store/open-store.js';
import { counters } from './counters.js';
import { parseLine, printLine } from './line-codec.js';

// Run as a process of its own: adds to a counter in the given directory, and prints each answer.
const store = await openStore(process.argv[2], { compactAfterBytes: 4096 });
const service = new VirtualService({ ...counters(), store });
for (let round = 0; round < 1_000_000; round++) {
  const { response = [] } = await service.try(parseLine('op=add key=a by=1'));
  fs.writeSync(1, `${printLine(response)}\n`);
}
