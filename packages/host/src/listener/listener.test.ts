import { once } from 'node:events';
import net from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { counters } from '../testing/counters.js';
import { lineCodec } from '../testing/line-codec.js';
import { connect, serve, testListener, testService, times } from '../testing/setup.js';
import { leasePort } from './lease.js';
import { Listener } from './listener.js';

const HOUR = 3_600_000;
const until = (condition: () => unknown) => vi.waitUntil(condition, { timeout: 20_000, interval: 5 });

describe('a connection', () => {
  test('gets the same replies however its bytes are cut', async () => {
    const { client } = await serve();
    const property = fc.asyncProperty(fc.array(fc.integer({ min: 1, max: 30 })), async (sizes) => {
      let rest = Buffer.from('op=set key=é value=5\nop=add key=é by=2\nop=del key=é\n');
      for (const size of [...sizes, rest.length]) {
        client.socket.write(rest.subarray(0, size));
        rest = rest.subarray(size);
        await new Promise(setImmediate);
      }
      const replies = [await client.read(), await client.read(), await client.read()];
      expect(replies).toEqual(['status=ok', 'status=ok value=7', 'status=ok']);
    });
    await fc.assert(property, { seed: 3, numRuns: 40 });
  });

  test('has a session of its own, which outlasts a change of model', async () => {
    const { client, listener, service } = await serve();
    await client.ask('op=login key=ada');
    const next = counters({ z: '9' });
    service.swap(next.model, next);
    expect(await client.ask('op=who')).toBe('status=ok user=ada');
    expect(await client.ask('op=list')).toBe('status=ok keys=z');
    expect(await (await connect(listener.port)).ask('op=who')).toBe('status=ok user=nobody');
  });

  test('without ids keeps the order of replies when one is delayed', async () => {
    const { client } = await serve({ faults: [{ requestType: 'get', delay: 30 }] });
    client.send('op=get key=a', 'op=who');
    expect([await client.read(), await client.read()]).toEqual(['status=ok value=1', 'status=ok user=nobody']);
  });

  test('with ids is not held up by a delayed or hanging operation', async () => {
    const faults = [{ requestType: 'get', delay: HOUR } as const, { requestType: 'del', connection: 'hang' } as const];
    const { client } = await serve({ faults });
    client.send('id=1 op=get key=a', 'id=2 op=del key=a', 'id=3 op=who');
    expect(await client.read()).toBe('id=3 status=ok user=nobody');
  });

  test('that stops sending still gets its delayed replies', async () => {
    const { client } = await serve({ faults: [{ delay: 20 }] });
    client.socket.end('op=get key=a\nop=list\n');
    expect(await client.readToEnd()).toEqual(['status=ok value=1', 'status=ok keys=a']);
  });

  test.each([
    ['op=last', ['status=ok']],
    ['op=quit', []],
  ])('closes after %s, and takes no more requests', async (line, replies) => {
    const { client, service } = await serve();
    client.send(line, 'op=del key=a');
    expect(await client.readToEnd()).toEqual(replies);
    expect(service.stats.requests).toBe(1);
  });

  test('is prompted once for the rest of a request', async () => {
    const { client } = await serve();
    client.socket.write('expect=go');
    expect(await client.read()).toBe('status=go');
    client.socket.write(' op=get');
    await sleep(5);
    expect(await client.ask(' key=a')).toBe('status=ok value=1');
  });

  test('outlives a failure in the emulator', async () => {
    const { client, service } = await serve();
    expect(await client.ask('op=crash')).toBe('status=internal detail=The%20emulator%20broke.');
    expect(await client.ask('op=ping')).toBe('status=pong');
    expect(service.stats).toMatchObject({ requests: 2, failed: 1, bytesIn: 17, bytesOut: 59 });
  });
});

describe('limits', () => {
  test.each(['\0\0\0', 'garbage'])('%j closes only its own connection, after an error reply', async (garbage) => {
    const { client, listener, service } = await serve();
    const other = await connect(listener.port);
    other.send('op=get key=a', garbage, 'op=del key=a');
    expect(await other.readToEnd()).toEqual(['status=ok value=1', expect.stringMatching(/^status=malformed/)]);
    expect(await client.ask('op=get key=a')).toBe('status=ok value=1');
    expect(service.stats.malformed).toBe(1);
  });

  test('an oversized request is refused before its end, naming the limit', async () => {
    const { client } = await serve({}, { limits: { messageBytes: 1000 } });
    client.socket.write(`op=set value=${'x'.repeat(300_000)}`);
    expect((await client.readToEnd()).map(decodeURIComponent)).toEqual([
      expect.stringMatching(/^status=limit .*limit of 1000 bytes/),
    ]);
  });

  test('large half-sent requests share one budget, which small ones do not need', async () => {
    const { client, listener } = await serve({}, { limits: { messageBytes: 500_000, bufferedBytes: 1_000_000 } });
    const hoarders = await times(3, () => connect(listener.port));
    for (const { socket } of hoarders) socket.write(`op=set value=${'x'.repeat(400_000)}`);
    const refusal = await Promise.race(hoarders.map((hoarder) => hoarder.read()));
    expect(decodeURIComponent(refusal ?? '')).toMatch(/^status=limit .*limit of 1000000 bytes/);
    expect(await client.ask('op=ping')).toBe('status=pong');
    for (const { socket } of hoarders) socket.destroy();
    await until(() => listener.connections === 1);
    for (const _ of hoarders) expect(await client.ask(`op=set value=${'x'.repeat(400_000)}`)).toBe('status=ok');
  });

  test('a request that trickles in is cut off', async () => {
    const { client } = await serve({}, { limits: { requestMs: 60 } });
    const trickle = setInterval(() => client.socket.write('x'), 5);
    onTestFinished(() => clearInterval(trickle));
    expect(decodeURIComponent((await client.read()) ?? '')).toContain('not complete after 60 ms');
    await client.closed;
  });

  test('an idle connection is closed, but not one that waits for a delayed reply', async () => {
    const { client } = await serve({ faults: [{ delay: 400 }] }, { limits: { idleMs: 200 } });
    client.send('op=get key=a');
    expect(await client.readToEnd()).toEqual(['status=ok value=1']);
  });

  test('connections past the limit are turned away until one closes', async () => {
    const { client, listener } = await serve({}, { limits: { connections: 1 } });
    expect(await (await connect(listener.port)).readToEnd()).toEqual([expect.stringMatching(/^status=unavailable/)]);
    expect(listener.refused).toBe(1);
    client.socket.destroy();
    await until(() => listener.connections === 0);
    expect(await (await connect(listener.port)).ask('op=ping')).toBe('status=pong');
  });

  test('a client that does not read is not served further until it does', async () => {
    const { client, listener, service } = await serve(counters({ big: 'x'.repeat(100_000) }));
    const greedy = net.connect(listener.port, '127.0.0.1').pause();
    onTestFinished(() => void greedy.destroy());
    greedy.write('op=get key=big\n'.repeat(1000));
    await until(() => service.stats.requests > 0);
    expect(await client.ask('op=ping')).toBe('status=pong');
    expect(service.stats.requests).toBeLessThan(300);
    greedy.resume();
    await until(() => service.stats.requests === 1001);
  });

  test('delayed replies cannot pile up', async () => {
    const { client, service } = await serve({ faults: [{ delay: HOUR }] }, { limits: { pendingReplies: 10 } });
    client.send(...Array(100).fill('op=list'));
    await until(() => service.stats.requests > 0);
    expect(service.stats.requests).toBe(10);
  });

  test('a large request is not scanned again for every chunk', async () => {
    let scanned = 0;
    const frameLength = (buffered: Buffer) => {
      scanned += buffered.length;
      return lineCodec.frameLength(buffered, 'client');
    };
    const { client } = await serve({ codec: { ...lineCodec, frameLength } });
    expect(await client.ask(`op=set key=b value=${'x'.repeat(12e6)}`)).toBe('status=ok');
    // Once for every 64 kB would be 90 times its size.
    expect(scanned / 12e6).toBeLessThan(40);
  });
});

describe('a shared port', () => {
  async function shared() {
    const listener = await testListener();
    const mounts = { root: {}, bank: { prefix: 'bank/' }, deep: { prefix: '/bank/v2' }, named: { host: 'Shop.test' } };
    const mounted = Object.entries(mounts).map(([name, options]) =>
      listener.mount(testService({ ...counters({ [name]: '1' }), name }), options),
    );
    return { listener, mounted, client: await connect(listener.port) };
  }

  test.each([
    ['path=/bank', 'bank'],
    ['path=/bank/v2/x', 'deep'],
    ['path=/banker', 'root'],
    ['path=/bank host=shop.TEST:80', 'named'],
    ['path=/bank/x host=other.test', 'bank'],
  ])('sends %s to %s', async (route, name) => {
    expect(await (await shared()).client.ask(`op=list ${route}`)).toBe(`status=ok keys=${name}`);
  });

  test('hides the prefix from the service and puts it in links', async () => {
    const { client, listener, mounted } = await shared();
    expect(mounted[1]?.url).toBe(`line://127.0.0.1:${listener.port}/bank`);
    expect(await client.ask('op=where path=/bank/x')).toBe(`status=ok url=${mounted[1]?.url} path=/x`);
    expect(await client.ask('op=where path=/bank/x host=a.test:81')).toContain('url=line://a.test:81/bank ');
    listener.mount(testService(), { prefix: '/far', publicUrl: 'lines://proxy.test/x/' });
    expect(await client.ask('op=where path=/far')).toContain('url=lines://proxy.test/x ');
  });

  test('says when no service takes a request', async () => {
    const { client, mounted } = await shared();
    mounted[0]?.unmount();
    expect(await client.ask('op=list path=/else')).toMatch(/^status=absent/);
    expect(await client.ask('op=list path=/bank')).toBe('status=ok keys=bank');
  });

  test('refuses services that it could not tell apart, and a port in use', async () => {
    const { listener } = await shared();
    expect(() => listener.mount(testService(), { prefix: '/bank' })).toThrow(/bank already takes the same requests/);
    const bare = testService({ codec: { ...lineCodec, serving: undefined } });
    expect(() => listener.mount(bare, { host: 'x' })).toThrow(/line requests name no host/);
    await expect(Listener.open({ port: listener.port })).rejects.toThrow(/already in use/);
  });
});

describe('sandboxes', () => {
  test('are chosen by the request, unless the port is leased', async () => {
    const { client, service } = await serve();
    const lease = await leasePort(service, 'mine');
    const leased = await connect(lease.port);
    await leased.ask('op=add key=a by=5 sandbox=other');
    expect(await client.ask('op=get key=a sandbox=mine')).toBe('status=ok value=6');
    expect(await client.ask('op=get key=a sandbox=other')).toBe('status=ok value=1');
    expect(await client.ask('op=get key=a sandbox=%00')).toMatch(/^status=malformed/);
    await service.sandbox('mine').delete();
    await Promise.all([lease.closed, leased.closed]);
  });
});

describe('closing', () => {
  test('lets delayed and half-sent requests finish, and closes idle connections', async () => {
    const { client: idle, listener, service } = await serve({ faults: [{ requestType: 'get', delay: 50 }] });
    const [delayed, half] = [await connect(listener.port), await connect(listener.port)];
    delayed.send('op=get key=a');
    half.socket.write('op=ping\nop=li');
    await until(() => service.stats.requests === 2);
    const closing = listener.close({ drainMs: HOUR });
    await idle.closed;
    half.send('st');
    expect(await half.readToEnd()).toEqual(['status=pong', 'status=ok keys=a']);
    expect(await delayed.readToEnd()).toEqual(['status=ok value=1']);
    await closing;
    await expect(once(net.connect(listener.port, '127.0.0.1'), 'connect')).rejects.toThrow(/ECONNREFUSED/);
  });

  test('cuts what is left at the deadline', async () => {
    const { client, listener, service } = await serve({ faults: [{ delay: HOUR }] });
    client.send('op=list');
    await until(() => service.stats.requests === 1);
    await listener.close({ drainMs: 10 });
    expect(await client.readToEnd()).toEqual([]);
  });
});
