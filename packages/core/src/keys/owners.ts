import { groupBy } from '../formats/collections.js';
import { textsIn } from '../mining/cells.js';
import { shareOf } from '../mining/tally.js';
import type { Event, MinedOperation, Trace } from '../mining/trace.js';
import type { Subject } from '../rules/scope.js';
import { routeOf } from './key-fields.js';

interface Owner {
  readonly kind: string;
  readonly subject: Subject;
}

const NOBODY: Subject = { key: undefined, storedKey: undefined, before: undefined, after: undefined };

/**
 * A request that names nothing but a token, and is shown the record that the token was issued for, is about that
 * record: `GET /me`. So are the other operations on its route. Gives them that target, and their events its key.
 */
export function addOwnerTargets(trace: Trace): void {
  const owners = ownersOfTokens(trace);
  const ownerIn = (event: Event): Owner | undefined => {
    const at = event.operation.targets.findIndex(({ isCredential }) => isCredential);
    return event.outcome.refusal ? undefined : owners.get(`${event.run} ${event.scope.subjects[at]?.storedKey}`);
  };
  const showsOwner = ({ events }: MinedOperation): boolean =>
    shareOf(events.filter(ownerIn), (event) => {
      const cells = trace.reader.dataCells(event.response, 'server').filter(({ isList }) => !isList);
      return textsIn(cells).includes(ownerIn(event)?.subject.key ?? '');
    }) >= 0.9;

  const bare = trace.operations.filter(
    ({ targets }) =>
      targets.some(({ isCredential }) => isCredential) &&
      targets.every(({ isCredential, path, issued }) => isCredential || (path === undefined && !issued)),
  );
  for (const operations of groupBy(bare, ({ type, intent }) => (intent ? routeOf(type) : type.name)).values()) {
    const kind = operations.find(showsOwner)?.events.map(ownerIn).find(Boolean)?.kind;
    for (const operation of kind === undefined ? [] : operations) {
      const at = operation.targets.findIndex(({ isCredential }) => isCredential);
      for (const event of operation.events) {
        event.scope.subjects = [{ ...(ownerIn(event)?.subject ?? NOBODY) }, event.scope.subjects[at] as Subject];
      }
      operation.targets = [
        { kind: kind as string, parentOf: 1, isAddressed: true },
        ...operation.targets.slice(at, at + 1),
      ];
    }
  }
}

/** For each key that was issued, the other record that its request named. */
function ownersOfTokens({ events }: Trace): Map<string, Owner> {
  const owners = new Map<string, Owner>();
  for (const { run, operation, outcome, scope } of events) {
    const { targets } = operation;
    const token = scope.subjects[targets.findIndex(({ issued }) => issued)]?.storedKey;
    if (token === undefined || outcome.refusal) continue;
    const at = targets.findIndex(({ path, isCredential }) => path !== undefined && !isCredential);
    const [kind, subject] = [targets[at]?.kind, scope.subjects[at]];
    if (kind !== undefined && subject?.key) owners.set(`${run} ${token}`, { kind, subject });
  }
  return owners;
}
