import { type Change, childrenOf, type Interpreter, type Message, type Reading } from '@sv/core';
import { Directory } from '../directory/directory.js';
import { ENTRY } from '../directory/entry.js';
import type { Server } from '../directory/server.js';
import { children, leaf, text } from '../fields.js';
import { MANAGE_DSA_IT, PAGED_RESULTS, PASSWORD_MODIFY, SORT_REQUEST } from '../oids.js';
import { replyTo } from '../replies.js';
import { type Dn, parseDn, ROOT } from '../schema/dn.js';
import { add } from './add.js';
import { bind } from './bind.js';
import { compare } from './compare.js';
import { deleteEntry } from './delete.js';
import { extended, passwordOwner } from './extended.js';
import { policyFacts } from './facts.js';
import type { Finding } from './finding.js';
import { modify } from './modify.js';
import { OBSTACLES } from './obstacles.js';
import { rename } from './rename.js';
import { search } from './search.js';

type EntryOperation = (request: Message, dn: Dn, directory: Directory) => Finding;

const READS = new Map<string, EntryOperation>([
  ['search', search],
  ['compare', compare],
]);
const WRITES = new Map<string, EntryOperation>([
  ['add', add],
  ['modify', modify],
  ['delete', deleteEntry],
  ['modifyDN', rename],
]);
const STANDARD_CONTROLS = [PAGED_RESULTS, SORT_REQUEST, MANAGE_DSA_IT];
const NO_CHANGES: readonly Change[] = [];

export function isWrite(request: Message): boolean {
  return WRITES.has(text(request, 'op')) || text(request, 'name') === PASSWORD_MODIFY;
}

/** The entry that a request is about, on a connection that is bound as `bound`. */
export function targetOf(request: Message, bound: string | undefined): Dn | undefined {
  const op = text(request, 'op');
  if (op === 'extended') return text(request, 'name') === PASSWORD_MODIFY ? passwordOwner(request, bound) : undefined;
  return op === 'unbind' || op === 'abandon' ? undefined : parseDn(text(request, 'dn'));
}

export function interpreterFor(server: Server): Interpreter {
  return (request, context) => {
    const op = text(request, 'op');
    if (op === 'unbind' || op === 'abandon') return { facts: [], changes: NO_CHANGES };
    const directory = new Directory(server, context);
    const dn = targetOf(request, context.session.name);
    const finding = unsupportedControl(request, server) ?? examine(op, request, dn, directory);
    // Who was bound before has no bearing on a bind.
    const facts = op === 'bind' ? bindFacts(dn) : policyFacts(request, dn, isWrite(request), directory);
    if (finding.facts) facts.push(...finding.facts);
    const reply = replyTo(request, finding.obstacle?.result ?? finding.result ?? 'success', finding);
    if (finding.more) reply.push(...finding.more);
    const { changes = NO_CHANGES } = finding;
    const reading: Reading = {
      subject: dn && { kind: ENTRY, key: dn.key },
      obstacle: finding.obstacle?.clause,
      facts,
      reply,
      values: finding.values,
      changes: typeof changes !== 'function' ? changes : finding.obstacle ? NO_CHANGES : changes(),
      session: finding.session,
    };
    const deferred = typeof changes === 'function' && finding.obstacle;
    return deferred ? Object.defineProperty(reading, 'changes', { get: changes }) : reading;
  };
}

function bindFacts(dn: Dn | undefined): string[] {
  return dn?.parent?.parent ? [`the name lies directly under ${dn.parent.key}`] : [];
}

function examine(op: string, request: Message, dn: Dn | undefined, directory: Directory): Finding {
  if (op === 'bind') return bind(request, directory);
  const operation = READS.get(op) ?? WRITES.get(op);
  if (!operation) return extended(request, directory);
  if (!dn) return { obstacle: OBSTACLES.invalidName };
  return dn === ROOT && WRITES.has(op) ? { obstacle: OBSTACLES.root } : operation(request, dn, directory);
}

/** RFC 4511 section 4.1.11. */
function unsupportedControl(request: Message, { habits }: Server): Finding | undefined {
  for (const control of children(request, 'controls')) {
    const type = text(childrenOf(control), 'type');
    const supported = STANDARD_CONTROLS.includes(type) || habits.controls.includes(type);
    if (!supported && text(childrenOf(control), 'critical') === 'true') {
      return { obstacle: OBSTACLES.criticalControl, values: [leaf('control', type)] };
    }
  }
  return undefined;
}
