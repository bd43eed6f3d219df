import { type ActiveFault, type Faults, faultSchema } from '@sv/host';
import { z } from 'zod';
import type { Gateway } from '../../gateway/gateway.js';
import { type Api, chosenSandbox, missing, serviceParams as params, sandboxQuery } from '../api.js';
import { doneSchema } from '../schemas.js';

const tags = ['faults'];
const FAULTS = '/services/:service/faults';

const activeFault: z.ZodType<ActiveFault> = z.object({ ...faultSchema.shape, id: z.string(), hits: z.number().int() });
const list = { 200: z.array(activeFault) };
const done = { 204: doneSchema };

export function faultRoutes(api: Api, gateway: Gateway): void {
  const faultsOf = ({ service }: { service: string }): Faults => gateway.named(service).service.faults;

  api.get(
    FAULTS,
    { schema: { tags, summary: 'The rules, in order of precedence', params, response: list } },
    (request) => faultsOf(request.params).list(),
  );

  api.post(
    FAULTS,
    { schema: { tags, summary: 'Add a rule', params, body: faultSchema, response: { 201: activeFault } } },
    async (request, reply) => {
      const sandbox = chosenSandbox(request, request.body.sandbox);
      return reply.code(201).send(faultsOf(request.params).add({ ...request.body, sandbox }));
    },
  );

  api.put(
    FAULTS,
    { schema: { tags, summary: 'Replace all rules', params, body: z.array(faultSchema), response: list } },
    (request) => faultsOf(request.params).replace(request.body),
  );

  api.delete(
    FAULTS,
    {
      schema: {
        tags,
        summary: "Remove one sandbox's rules, or all",
        params,
        querystring: sandboxQuery,
        response: done,
      },
    },
    async (request, reply) => {
      faultsOf(request.params).clear(chosenSandbox(request, request.query.sandbox));
      reply.code(204);
    },
  );

  api.delete(
    `${FAULTS}/:id`,
    { schema: { tags, summary: 'Remove a rule', params: params.extend({ id: z.string() }), response: done } },
    async ({ params: names }, reply) => {
      if (!faultsOf(names).remove(names.id)) missing(`fault rule "${names.id}"`);
      reply.code(204);
    },
  );
}
