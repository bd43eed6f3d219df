import type { VNode } from 'preact';
import { request, servicePath } from '../api/request.js';
import type { ActiveFault } from '../api/types.js';
import { useAction } from '../api/use-action.js';
import { useResource } from '../api/use-resource.js';
import type { PageProps } from '../shell/page-props.js';
import { number, percent } from '../ui/format.js';
import { Empty, Pending, ProblemNotice } from '../ui/notices.js';
import { Absent, type Column, Table } from '../ui/table.js';
import { describeFault } from './describe.js';
import { FaultForm } from './fault-form.js';

const EVERY_MS = 2000;
const COLUMNS: readonly Column[] = [
  'Rule',
  'Operation',
  'Sandbox',
  'Effect',
  ['Share', 'number'],
  ['Applied', 'number'],
  ['Left', 'number'],
  '',
];

export function FaultsPage(props: PageProps): VNode {
  const { name } = props.service;
  const path = servicePath(name, 'faults');
  const rules = useResource<ActiveFault[]>(path, EVERY_MS);
  const action = useAction(rules.reload);
  const remove = (id: string): Promise<void> => action.run(() => request('DELETE', servicePath(name, 'faults', id)));
  return (
    <main class="scroll">
      <div class="page stack">
        <h1>Delays and faults</h1>
        <p class="muted">A request gets at most one delay and one other effect, from the first rules that fit it.</p>
        <div class="card flush">
          {!rules.data && <Pending resource={rules} />}
          {rules.data?.length === 0 && (
            <Empty title="No rules">
              The service answers at once, as it learned. Add a rule to test an unhappy path.
            </Empty>
          )}
          {!!rules.data?.length && (
            <Table label="Fault rules" columns={COLUMNS} class="rules">
              {rules.data.map((rule) => (
                <RuleRow key={rule.id} rule={rule} onRemove={() => remove(rule.id)} />
              ))}
            </Table>
          )}
        </div>
        <FaultForm {...props} onAdd={(make) => action.run(async () => request('POST', path, { body: make() }))} />
        <ProblemNotice problem={action.problem} />
      </div>
    </main>
  );
}

function RuleRow({ rule, onRemove }: { rule: ActiveFault; onRemove: () => void }): VNode {
  return (
    <tr>
      <td>
        <code>{rule.id}</code>
      </td>
      <td>{rule.requestType ?? <Absent>all</Absent>}</td>
      <td>{rule.sandbox ?? <Absent>all</Absent>}</td>
      <td>{describeFault(rule)}</td>
      <td class="number">{percent(rule.probability ?? 1)}</td>
      <td class="number">{number(rule.hits)}</td>
      <td class="number">{rule.times === undefined ? <Absent>no end</Absent> : number(rule.times)}</td>
      <td class="number">
        <button type="button" onClick={onRemove}>
          Remove
        </button>
      </td>
    </tr>
  );
}
