import { virtualize } from '../library/virtualize.js';
import { LineClient } from './line-client.js';
import { lineCodec } from './line-codec.js';

// Run as a process of its own, which must end by itself though a reply is delayed for an hour and clients stay.
const [model = '', state] = process.argv.slice(2);
{
  await using virtual = await virtualize(lineCodec, model, { state });
  const client = await LineClient.connect((await virtual.lease('mine')).port);
  await client.ask('op=set key=a value=1');
  virtual.delay(3_600_000);
  const waiting = await LineClient.connect(virtual.port);
  await new Promise((resolve) => {
    virtual.journal.subscribe(resolve);
    waiting.send('op=get key=a');
  });
}
process.stdout.write('closed\n');
