import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { queryString, servicePath } from '../api/request.js';
import type { PlainRecord, RecordPage } from '../api/types.js';
import { useResource } from '../api/use-resource.js';
import type { PageProps } from '../shell/page-props.js';
import { amend, linkTo, linkWith, type Route } from '../shell/route.js';
import { Search, Select } from '../ui/controls.js';
import { clipped, number } from '../ui/format.js';
import { Empty, Pending, ProblemNotice } from '../ui/notices.js';
import { DEFAULT_SANDBOX, useSandboxes } from '../ui/sandboxes.js';
import { type Column, RowLink, Table, Value } from '../ui/table.js';
import { tabulate } from './columns.js';
import { ChosenRecord, RecordEditor } from './record-editor.js';
import { SandboxPanel } from './sandbox-panel.js';

const PAGE_SIZE = 100;
const RECORDS_EVERY_MS = 3000;
const LONGEST_CELL = 120;

export function StatePage({ service, summary, route }: PageProps): VNode {
  const { sandbox = DEFAULT_SANDBOX, search, record: key, adding } = route.query;
  const sandboxes = useSandboxes(service.name);
  const info = sandboxes.data?.find(({ name }) => name === sandbox);
  const held = info?.kinds.filter(({ records }) => records > 0).map(({ name }) => name) ?? [];
  const kinds = [...new Set([...held, ...summary.kinds.map(({ name }) => name)])];
  const kind = route.query.kind ?? kinds[0];
  const offset = Math.max(0, Math.floor(Number(route.query.offset)) || 0);

  const path = servicePath(service.name, 'sandboxes', sandbox, 'records');
  // A search reads every record, which is too much to ask of a busy gateway again and again.
  const page = useResource<RecordPage>(
    info && path + queryString({ kind, search, offset, limit: PAGE_SIZE }),
    search ? undefined : RECORDS_EVERY_MS,
  );
  const { records = [], total = 0 } = page.data ?? {};
  const reload = (): void => {
    page.reload();
    sandboxes.reload();
  };
  const narrow = (changes: Record<string, string | undefined>): void =>
    amend({ offset: undefined, record: undefined, adding: undefined, ...changes });

  if (!sandboxes.data) return <Pending resource={sandboxes} />;
  if (!info) {
    return (
      <Empty title={`There is no sandbox "${sandbox}"`}>
        It was deleted, or it expired. <a href={linkTo(service.name, 'state')}>Open the default one.</a>
      </Empty>
    );
  }
  const editing = {
    path,
    kind,
    states: summary.kinds.find(({ name }) => name === kind)?.states ?? [],
    onChange: reload,
  };
  return (
    <main class="column">
      <div class="toolbar">
        <span class="muted">Sandbox</span>
        <Select
          label="Sandbox"
          value={sandbox}
          options={sandboxes.names}
          onChange={(name) => narrow({ sandbox: name })}
        />
        {kinds.length > 1 && (
          <Select label="Kind of record" value={kind} options={kinds} onChange={(name) => narrow({ kind: name })} />
        )}
        <Search label="Search the records" value={search} onChange={(text) => narrow({ search: text })} />
        <span class="spacer" />
        {kind !== undefined && (
          <a class="button" href={linkWith(route, { adding: true, record: undefined })}>
            New record
          </a>
        )}
      </div>
      <ProblemNotice problem={page.data && page.problem} banner />
      <div class="split with-panel">
        <div class="column">
          <div class="scroll" key={offset}>
            {!page.data && <Pending resource={page} />}
            {page.data && records.length === 0 && (
              <Empty title={search || total > 0 ? 'No record fits' : 'No records'}>
                {search
                  ? 'The search looks at keys and fields, in any case.'
                  : 'Records appear here as clients create them.'}
              </Empty>
            )}
            {records.length > 0 && <Records records={records} route={route} />}
          </div>
          <Pager offset={offset} shown={records.length} total={total} />
        </div>
        <aside class="scroll padded detail" key={`${sandbox} ${kind} ${key} ${adding}`}>
          {key !== undefined ? (
            <ChosenRecord
              {...editing}
              recordKey={key}
              listed={records.find((it) => it.key === key && it.kind === kind)}
            />
          ) : adding ? (
            <RecordEditor {...editing} example={records[0]} />
          ) : (
            <SandboxPanel service={service.name} sandbox={info} onChange={reload} />
          )}
        </aside>
      </div>
    </main>
  );
}

function Records({ records, route }: { records: readonly PlainRecord[]; route: Route }): VNode {
  const { columns, rows } = useMemo(() => tabulate(records), [records]);
  const hasStates = records.some(({ state }) => state !== undefined);
  const headings: Column[] = [
    'Key',
    ...(hasStates ? ['State'] : []),
    ...columns.map((path) => path.replace(/^.*\/(?=.)/, '')),
  ];
  return (
    <Table label="Records" columns={headings} class="listing records">
      {rows.map(({ record: { key, state }, cells }) => (
        <tr key={key}>
          <td>
            <RowLink href={linkWith(route, { record: key, adding: undefined })} chosen={key === route.query.record}>
              <Value text={key} />
            </RowLink>
          </td>
          {hasStates && <td>{state && <span class="badge">{state}</span>}</td>}
          {columns.map((column) => (
            <td key={column}>{clipped(cells.get(column) ?? '', LONGEST_CELL)}</td>
          ))}
        </tr>
      ))}
    </Table>
  );
}

function Pager({ offset, shown, total }: { offset: number; shown: number; total: number }): VNode {
  const last = Math.max(0, Math.ceil(total / PAGE_SIZE) - 1) * PAGE_SIZE;
  const moves = {
    First: 0,
    Previous: Math.max(0, offset - PAGE_SIZE),
    Next: Math.min(last, offset + PAGE_SIZE),
    Last: last,
  };
  return (
    <footer class="status-bar">
      {shown > 0 && `${number(offset + 1)} to ${number(offset + shown)} of ${number(total)}`}
      <span class="spacer" />
      {Object.entries(moves).map(([label, to]) => (
        <button key={label} type="button" disabled={to === offset} onClick={() => amend({ offset: to || undefined })}>
          {label}
        </button>
      ))}
    </footer>
  );
}
