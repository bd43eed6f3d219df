// What the benchmark knows of its three services. The grader uses this, and nothing that sv has inferred.
import { type Codec, type Interaction, mapLeaves, type Plain, textAt } from '@sv/core';
import { codec as ldap } from '@sv/ldap';
import { codec as rest } from '@sv/rest';
import { codec as soap } from '@sv/soap';

/** A message as JSON, without the headers that a client cannot rely on. */
export type View = Readonly<Record<string, Plain>>;

export interface Service {
  /** Its name among the recorders. */
  readonly name: string;
  readonly title: string;
  readonly codec: Codec;
  /** The `--key` that the published method needs. */
  readonly paperKey: string;
  /** Whether lists are sets. */
  readonly unordered?: boolean;
  requestType(request: View): string;
  responseType(response: View): string;
  /** The keys and protocol fields in a response. */
  identity(response: View): unknown;
  /** The id that the server issued with this response. */
  issued?(response: View): string | undefined;
  /** Puts back the secrets that reading a capture replaces. */
  withSecrets?(interaction: Interaction): Interaction;
}

export function at(value: Plain | undefined, ...path: string[]): Plain | undefined {
  return path.reduce((level, name) => (level as Record<string, Plain> | undefined)?.[name], value);
}

export const ADMIN = { dn: 'cn=admin,dc=example,dc=org', password: 'open-sesame' };

export const DIRECTORY: Service = {
  name: 'directory',
  title: 'LDAP directory',
  codec: ldap,
  paperKey: 'uid=(\\w+)|uid:(\\w+)|mail:(\\w+)@',
  unordered: true,
  requestType: ({ op }) => String(op),
  responseType: ({ op, result, entries }) => `${op} ${result}${at(entries, '0') ? ' with entries' : ''}`,
  identity: ({ id, entries }) => [id, Array.isArray(entries) && entries.map((entry) => at(entry, 'dn'))],
  withSecrets(interaction: Interaction): Interaction {
    if (textAt(interaction.response ?? [], 'result') !== 'success') return interaction;
    const request = mapLeaves(interaction.request, (text, _, { name }) =>
      name === 'password' ? ADMIN.password : text,
    );
    return { ...interaction, request };
  },
};

export const BANK: Service = {
  name: 'bank',
  title: 'SOAP bank',
  codec: soap,
  paperKey: 'accountId',
  requestType: ({ operation }) => String(operation),
  responseType: ({ status, operation, body }) => `${status} ${operation} ${at(body, 'Fault', 'faultcode')}`,
  identity: (response) => JSON.stringify(response).match(/SV-\d+/g),
};

function shapeOf(body: Plain | undefined): string {
  if (body === null || typeof body !== 'object') return 'text';
  return `${Object.keys(body).length === 0 ? 'empty ' : ''}${Array.isArray(body) ? 'list' : 'object'}`;
}

export const TASKS: Service = {
  name: 'tasks',
  title: 'REST tasks',
  codec: rest,
  paperKey: 'id',
  requestType: ({ method, path }) => `${method} ${at(path, '1') === undefined ? 'all' : 'one'}`,
  responseType: ({ status, body }) => `${status} ${shapeOf(body)}`,
  identity: ({ body }) => at(body, 'id'),
  issued: ({ status, body }) => (String(status) === '201' ? at(body, 'id')?.toString() : undefined),
};

export const SERVICES = [DIRECTORY, BANK, TASKS];
