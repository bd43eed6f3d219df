import type { VNode } from 'preact';
import type { Message, OutcomeSummary } from '../api/types.js';
import { fieldsAt, inline } from '../messages/fields.js';
import { clipped } from '../ui/format.js';
import { Table, Value } from '../ui/table.js';

const LONGEST_VALUE = 160;
/** Ends the path of a rule for all the fields that have no rule of their own. */
const ANY_OTHER = '*';

/** Where each value of a response comes from; with `response`, also what it was. */
export function ValueSources({ slots, response }: { slots: OutcomeSummary['slots']; response?: Message }): VNode {
  return (
    <Table
      label="Where the values come from"
      columns={['Response field', ...(response ? ['Value'] : []), 'Source']}
      class="facts"
    >
      {slots.map(({ path, source }, at) => (
        <tr key={at}>
          <td>
            <code class="name">{path}</code>
          </td>
          {response && <td>{!path.endsWith(ANY_OTHER) && <Value text={valueAt(response, path)} />}</td>}
          <td>{source}</td>
        </tr>
      ))}
    </Table>
  );
}

function valueAt(message: Message, path: string): string | undefined {
  const found = fieldsAt(message, path);
  return found.length > 0 ? clipped(found.map(inline).join(', '), LONGEST_VALUE) : undefined;
}
