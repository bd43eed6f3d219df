import { recordInputSchema } from '@sv/host';
import { z } from 'zod';
import type { Gateway } from '../../gateway/gateway.js';
import { type Api, missing, sandboxParams, whole } from '../api.js';
import { doneSchema, plainRecordSchema, recordPageSchema } from '../schemas.js';
import { sandboxNamed } from './sandboxes.js';

const tags = ['records'];
const ALL = '/services/:service/sandboxes/:sandbox/records';
const LARGEST_PAGE = 10_000;

const kindQuery = z.strictObject({ kind: z.string().optional().describe('Needed if the model has several kinds.') });
const pageQuery = z.strictObject({
  kind: z.string().optional(),
  search: z.string().optional().describe('Text in the key or the fields, in any case.'),
  offset: whole.default(0),
  limit: whole.max(LARGEST_PAGE).default(100),
});
const one = { tags, params: sandboxParams.extend({ key: z.string() }), querystring: kindQuery };

export function recordRoutes(api: Api, gateway: Gateway): void {
  api.get(
    ALL,
    {
      schema: {
        tags,
        summary: 'A page of records',
        params: sandboxParams,
        querystring: pageQuery,
        response: { 200: recordPageSchema },
      },
    },
    ({ params, query }) => sandboxNamed(gateway, params).records.list(query),
  );

  api.post(
    ALL,
    {
      schema: {
        tags,
        summary: 'Add or replace records, all of them or none',
        params: sandboxParams,
        body: z.union([z.array(recordInputSchema), recordInputSchema]),
        response: { 200: z.array(plainRecordSchema) },
      },
    },
    ({ params, body }) => sandboxNamed(gateway, params).records.put(body),
  );

  api.get(
    `${ALL}/:key`,
    { schema: { ...one, summary: 'Read a record', response: { 200: plainRecordSchema } } },
    async ({ params, query }) =>
      (await sandboxNamed(gateway, params).records.get(params.key, query.kind)) ?? missing(`record "${params.key}"`),
  );

  // The key may be repeated in the body, so that what GET returned can be edited and sent back.
  const body = recordInputSchema.partial({ key: true });
  api.put(
    `${ALL}/:key`,
    { schema: { ...one, summary: 'Write a record', body, response: { 200: plainRecordSchema } } },
    async ({ params, query, body: record }) => {
      const input = { ...record, kind: query.kind ?? record.kind, key: params.key };
      const [stored] = await sandboxNamed(gateway, params).records.put(input);
      return stored ?? missing(`record "${params.key}"`);
    },
  );

  api.delete(
    `${ALL}/:key`,
    { schema: { ...one, summary: 'Delete a record', response: { 204: doneSchema } } },
    async ({ params, query }, reply) => {
      if (!(await sandboxNamed(gateway, params).records.delete(params.key, query.kind)))
        missing(`record "${params.key}"`);
      reply.code(204);
    },
  );
}
