import { randomUUID } from 'node:crypto';
import { DEFAULT_SANDBOX, recordInputSchema, type Sandbox } from '@sv/host';
import { z } from 'zod';
import type { NewSandbox, SandboxView } from '../../client/types.js';
import { gatewayError } from '../../errors.js';
import type { Gateway } from '../../gateway/gateway.js';
import type { HostedService } from '../../gateway/hosted-service.js';
import {
  type Api,
  chosenSandbox,
  flag,
  missing,
  sandboxParams as params,
  sandboxQuery,
  serviceParams,
} from '../api.js';
import { doneSchema, sandboxSchema, snapshotSchema } from '../schemas.js';
import { sandboxView } from '../views.js';

const tags = ['sandboxes'];
const ALL = '/services/:service/sandboxes';
const ONE = `${ALL}/:sandbox`;
const response = { 200: sandboxSchema };
const done = { 204: doneSchema };

const newSandbox = z.strictObject({
  name: z.string().optional().describe('Left out: a new, unique name.'),
  port: z.boolean().optional().describe('Lease a port on which every request goes to this sandbox.'),
  from: z.strictObject({ sandbox: z.string().optional(), snapshot: z.string() }).optional(),
  records: z.array(recordInputSchema).optional(),
});

type Names = z.infer<typeof params>;

export function sandboxNamed(gateway: Gateway, { service, sandbox }: Names): Sandbox {
  return gateway.named(service).service.sandbox(sandbox);
}

async function viewOf(gateway: Gateway, names: Names, hostname: string): Promise<SandboxView> {
  const info = (await sandboxNamed(gateway, names).info()) ?? missing(`sandbox "${names.sandbox}"`);
  return sandboxView(gateway.named(names.service), info, hostname);
}

export function sandboxRoutes(api: Api, gateway: Gateway): void {
  api.get(
    ALL,
    {
      schema: { tags, summary: 'List the sandboxes', params: serviceParams, response: { 200: z.array(sandboxSchema) } },
    },
    async (request) => {
      const hosted = gateway.named(request.params.service);
      return (await hosted.service.sandboxes()).map((info) => sandboxView(hosted, info, request.hostname));
    },
  );

  api.post(
    ALL,
    {
      schema: {
        tags,
        summary: 'Make a sandbox',
        params: serviceParams,
        body: newSandbox,
        response: { 201: sandboxSchema },
      },
    },
    async (request, reply) => {
      const sandbox = await create(gateway.named(request.params.service), request.body);
      return reply.code(201).send(await viewOf(gateway, { ...request.params, sandbox }, request.hostname));
    },
  );

  api.get(ONE, { schema: { tags, summary: 'Record counts, snapshots and port', params, response } }, (request) =>
    viewOf(gateway, request.params, request.hostname),
  );

  api.put(
    ONE,
    { schema: { tags, summary: 'Make the sandbox if need be, and restart its idle time', params, response } },
    async (request) => {
      await sandboxNamed(gateway, request.params).create();
      return viewOf(gateway, request.params, request.hostname);
    },
  );

  api.delete(
    ONE,
    { schema: { tags, summary: 'Delete it with its snapshots, faults and port', params, response: done } },
    async ({ params: names }, reply) => {
      const deleted = await sandboxNamed(gateway, names).delete();
      await gateway.named(names.service).endLease(names.sandbox);
      if (!deleted) missing(`sandbox "${names.sandbox}"`);
      reply.code(204);
    },
  );

  portRoutes(api, gateway);
  snapshotRoutes(api, gateway);
}

export function resetRoutes(api: Api, gateway: Gateway): void {
  const summary = "Go back to the seed data, and clear the sandbox's journal";
  const keep = { keepJournal: flag };
  const reset = async (names: Names, keepJournal: boolean | undefined, hostname: string): Promise<SandboxView> => {
    await sandboxNamed(gateway, names).reset();
    if (!keepJournal) gateway.named(names.service).service.journal.clear(names.sandbox);
    return viewOf(gateway, names, hostname);
  };

  api.post(
    '/services/:service/reset',
    { schema: { tags, summary, params: serviceParams, querystring: sandboxQuery.extend(keep), response } },
    (request) => {
      const sandbox = chosenSandbox(request, request.query.sandbox) ?? DEFAULT_SANDBOX;
      return reset({ ...request.params, sandbox }, request.query.keepJournal, request.hostname);
    },
  );

  api.post(
    `${ONE}/reset`,
    { schema: { tags, summary, params, querystring: z.strictObject(keep), response } },
    (request) => reset(request.params, request.query.keepJournal, request.hostname),
  );
}

function portRoutes(api: Api, gateway: Gateway): void {
  api.post(`${ONE}/port`, { schema: { tags, summary: 'Lease a port', params, response } }, async (request) => {
    await gateway.named(request.params.service).lease(request.params.sandbox);
    return viewOf(gateway, request.params, request.hostname);
  });

  api.delete(
    `${ONE}/port`,
    { schema: { tags, summary: 'Give the port back and keep the records', params, response: done } },
    async ({ params: { service, sandbox } }, reply) => {
      if (!(await gateway.named(service).endLease(sandbox))) missing(`port leased to "${sandbox}"`);
      reply.code(204);
    },
  );
}

function snapshotRoutes(api: Api, gateway: Gateway): void {
  const snapshotParams = params.extend({ snapshot: z.string() });
  api.get(
    `${ONE}/snapshots`,
    { schema: { tags, summary: 'List the snapshots', params, response: { 200: z.array(snapshotSchema) } } },
    async (request) => [...(await sandboxNamed(gateway, request.params).snapshots())],
  );

  const named = z.strictObject({ name: z.string().optional() });
  api.post(
    `${ONE}/snapshots`,
    { schema: { tags, summary: 'Take a snapshot', params, body: named, response: { 201: snapshotSchema } } },
    async (request, reply) => {
      const sandbox = sandboxNamed(gateway, request.params);
      const name = await sandbox.snapshot(request.body.name);
      const snapshot = (await sandbox.snapshots()).find((taken) => taken.name === name);
      return reply.code(201).send(snapshot ?? missing(`snapshot "${name}"`));
    },
  );

  const source = z.strictObject({ from: z.string().optional().describe('The sandbox that has the snapshot.') });
  api.post(
    `${ONE}/snapshots/:snapshot/restore`,
    { schema: { tags, summary: 'Restore a snapshot', params: snapshotParams, body: source, response } },
    async (request) => {
      await sandboxNamed(gateway, request.params).restore(request.params.snapshot, request.body);
      return viewOf(gateway, request.params, request.hostname);
    },
  );

  api.delete(
    `${ONE}/snapshots/:snapshot`,
    { schema: { tags, summary: 'Delete a snapshot', params: snapshotParams, response: done } },
    async ({ params: names }, reply) => {
      if (!(await sandboxNamed(gateway, names).deleteSnapshot(names.snapshot))) missing(`snapshot "${names.snapshot}"`);
      reply.code(204);
    },
  );
}

/** Leaves nothing behind if any part fails. */
async function create(
  hosted: HostedService,
  { name = randomUUID(), port, from, records }: NewSandbox,
): Promise<string> {
  const sandbox = hosted.service.sandbox(name);
  if (!(await sandbox.create())) throw gatewayError('SV_SANDBOX_EXISTS', `There is already a sandbox "${name}".`);
  // An earlier sandbox of this name leaves its entries for people to read, but they must not count for this one.
  hosted.service.journal.clear(name);
  try {
    if (from) await sandbox.restore(from.snapshot, { from: from.sandbox ?? DEFAULT_SANDBOX });
    if (records) await sandbox.records.put(records);
    if (port) await hosted.lease(name);
  } catch (error) {
    await sandbox.delete();
    throw error;
  }
  return name;
}
