import type { Rule } from '../directory/habits.js';
import { optionalText } from '../fields.js';
import { identityOf } from '../operations/bind.js';
import { acceptsPassword, passwordsOf } from '../operations/passwords.js';
import type { Turn } from './replay.js';

/** Learns the passwords that worked though no entry holds them: an administrator's, or one that is stored hashed. */
export class CredentialTally {
  readonly #rules = new Map<string, Rule>();

  note({ exchange: { request, op, result, dn }, directory }: Turn): void {
    if (result !== 'success' || (op !== 'bind' && op !== 'extended')) return;
    const name = optionalText(request, op === 'bind' ? 'password' : 'oldPassword');
    const key = op === 'bind' ? identityOf(request) : dn?.key;
    if (name === undefined || key === undefined || acceptsPassword(key, name, directory)) return;
    const [stored, ...others] = passwordsOf(directory.get(key), directory);
    const hashed = stored !== undefined && others.length === 0;
    const rule: Rule = hashed ? { kind: 'hash', name, scope: stored } : { kind: 'password', name, scope: key };
    this.#rules.set(JSON.stringify(rule), rule);
  }

  rules(): Rule[] {
    return [...this.#rules.values()];
  }
}
