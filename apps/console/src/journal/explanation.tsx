import type { VNode } from 'preact';
import type { Answered, Missed, OutcomeSummary } from '../api/types.js';
import { valuesByPath } from '../messages/fields.js';
import { OutcomeBadge } from '../model/outcome-badge.js';
import type { OutcomeLabels } from '../model/outcomes.js';
import { linkTo } from '../shell/route.js';

import { Comparison, Table, Value } from '../ui/table.js';

const MOST_RIVALS = 4;
const MOST_FIELDS = 200;

interface ReasonsProps {
  readonly service: string;
  readonly sandbox: string;
  readonly explanation: Answered;
  /** All that the operation has. */
  readonly outcomes: readonly OutcomeSummary[];
  readonly labels: OutcomeLabels;
}

export function Reasons({ service, sandbox, explanation, outcomes, labels }: ReasonsProps): VNode {
  const { requestType, outcome, guard, key, recordKind, stateBefore, stateAfter, recordAfter } = explanation;
  const rivals = outcomes.filter(({ name }) => name !== outcome).slice(0, MOST_RIVALS);
  return (
    <dl class="reasons">
      <dt>Guard</dt>
      <dd>
        <strong>{guard}</strong>
      </dd>
      {rivals.length > 0 && (
        <>
          <dt>Not taken</dt>
          <dd>
            {rivals.map((rival) => (
              <div key={rival.name} class="rival muted">
                <OutcomeBadge label={labels(requestType, rival.name)} /> {rival.guard}
              </div>
            ))}
          </dd>
        </>
      )}
      {key !== undefined && (
        <>
          <dt>Key</dt>
          <dd class="row">
            <Value text={key} />
            <a href={linkTo(service, 'journal', { sandbox, key })}>its history</a>
            {recordAfter && !recordAfter.gone && (
              <a href={linkTo(service, 'state', { sandbox, kind: recordKind, record: recordAfter.key })}>
                the record now
              </a>
            )}
          </dd>
        </>
      )}
      {stateBefore !== undefined && (
        <>
          <dt>State</dt>
          <dd>
            <span class="badge">{stateBefore}</span> → <span class="badge">{stateAfter ?? stateBefore}</span>
          </dd>
        </>
      )}
    </dl>
  );
}

export function RecordChange({ explanation: { recordBefore, recordAfter } }: { explanation: Answered }): VNode | null {
  const before = valuesByPath(recordBefore?.gone ? [] : (recordBefore?.fields ?? []));
  const after = valuesByPath(recordAfter?.gone ? [] : (recordAfter?.fields ?? []));
  const paths = [...new Set([...before.keys(), ...after.keys()])];
  if (paths.length === 0) return null;
  const isChanged = (path: string): boolean => before.get(path) !== after.get(path);
  const shown = paths.filter((path, at) => at < MOST_FIELDS || isChanged(path)).slice(0, 2 * MOST_FIELDS);
  return (
    <>
      <h3>{paths.some(isChanged) ? 'The record before and after' : 'The record, unchanged'}</h3>
      <Table label="The record before and after" columns={['Field', 'Before', 'After']} class="facts">
        {shown.map((path) => (
          <Comparison key={path} path={path} left={before.get(path)} right={after.get(path)} />
        ))}
      </Table>
      {shown.length < paths.length && <p class="muted">{paths.length - shown.length} more fields are not shown.</p>}
    </>
  );
}

export function NearestTypes({ service, explanation: { nearest } }: { service: string; explanation: Missed }): VNode {
  return (
    <section class="stack" aria-label="Nearest known types">
      <p class="notice bad">
        <strong>It fits no request type that was recorded.</strong> Mend the client, or record such a request and learn
        again.
      </p>
      {nearest.map(({ requestType, differences }) => (
        <div key={requestType}>
          <h3>
            Differences from <a href={linkTo(service, 'model', { operation: requestType })}>{requestType}</a>
          </h3>
          <Table label={`Differences from ${requestType}`} columns={['Field', 'Expected', 'Sent']} class="facts even">
            {differences.map(({ path, expected, actual }) => (
              <Comparison key={path} path={path} left={expected} right={actual} />
            ))}
          </Table>
        </div>
      ))}
    </section>
  );
}
