import type { FastifyInstance, FastifySchemaCompiler } from 'fastify';
import type { z } from 'zod';
import { gatewayError, sentenceOf } from '../errors.js';

const MOST_PROBLEMS = 5;

/** Bodies are JSON whatever they are labelled, so that `curl -d` works. An empty one counts as `{}`. */
export function acceptJson(scope: FastifyInstance): void {
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser('*', { parseAs: 'buffer' }, async (_request: unknown, bytes: Buffer) => {
    const text = new TextDecoder().decode(bytes);
    try {
      return text.trim() === '' ? undefined : JSON.parse(text);
    } catch (cause) {
      throw gatewayError('SV_ADMIN_REQUEST', `The body is not JSON: ${sentenceOf(cause)}`, { cause });
    }
  });
}

/** Leaves the body unread, for routes that ignore it or stream it. */
export function acceptAnything(scope: FastifyInstance): void {
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser('*', (_request, _payload, done) => done(null));
}

export const validateWithZod: FastifySchemaCompiler<z.ZodType> = ({ schema, httpPart }) => {
  const part = httpPart === 'querystring' ? 'query' : httpPart;
  const invalid = (why: string): { error: Error } => ({
    error: gatewayError('SV_ADMIN_REQUEST', `The ${part} is not valid (${why}).`),
  });
  return (data: unknown) => {
    const given = data ?? {};
    try {
      const result = schema.safeParse(given);
      // A body is only checked: zod's copy would lose a field named __proto__.
      if (result.success) return { value: httpPart === 'body' ? given : result.data };
      const problems = result.error.issues.map(({ path, message }) => `${path.join('.') || part}: ${message}`);
      return invalid(problems.slice(0, MOST_PROBLEMS).join('; '));
    } catch (error) {
      if (error instanceof RangeError) return invalid('it is nested too deeply');
      throw error;
    }
  };
};
