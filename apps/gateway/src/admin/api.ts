import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import type { FastifyBaseLogger, FastifyInstance, FastifyRequest } from 'fastify';
import type { ZodTypeProvider } from 'fastify-type-provider-zod';
import { z } from 'zod';
import { gatewayError } from '../errors.js';

/** Fastify, with each route's types taken from its zod schemas. */
export type Api = FastifyInstance<Server, IncomingMessage, ServerResponse, FastifyBaseLogger, ZodTypeProvider>;

export const serviceParams = z.object({ service: z.string() });
export const sandboxParams = serviceParams.extend({ sandbox: z.string() });
export const sandboxQuery = z.strictObject({
  sandbox: z.string().optional().describe('Left out: the header X-SV-Sandbox.'),
});

/** For query strings, where everything is text. */
export const flag = z.stringbool().optional();
export const whole = z.coerce.number().int().nonnegative();

/** The sandbox that a request names, itself or with the header that the services take too. */
export function chosenSandbox({ headers }: Pick<FastifyRequest, 'headers'>, named?: string): string | undefined {
  return named ?? (headers['x-sv-sandbox']?.toString() || undefined);
}

export function missing(what: string): never {
  throw gatewayError('SV_ADMIN_NOT_FOUND', `There is no ${what}.`);
}
