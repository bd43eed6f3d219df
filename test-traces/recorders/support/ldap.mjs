import { Attribute, Change, Client, ResultCodeError } from 'ldapts';

/** A refusal is part of the conversation; only a broken connection ends it. Resolves with whether it succeeded. */
export async function attempt(operation) {
  try {
    await operation;
    return true;
  } catch (error) {
    if (error instanceof ResultCodeError) return false;
    throw error;
  }
}

export const connect = (port) => new Client({ url: `ldap://127.0.0.1:${port}`, timeout: 30_000 });

export const change = (operation, type, ...values) =>
  new Change({ operation, modification: new Attribute({ type, values }) });
