import type { VNode } from 'preact';
import { request, servicePath } from '../api/request.js';
import type { SandboxView } from '../api/types.js';
import { useAction } from '../api/use-action.js';
import { amend, linkTo } from '../shell/route.js';
import { ConfirmButton, CopyButton, Form, type FormValues } from '../ui/controls.js';
import { clock, counted } from '../ui/format.js';
import { ActionNotice } from '../ui/notices.js';
import { DEFAULT_SANDBOX } from '../ui/sandboxes.js';

interface PanelProps {
  readonly service: string;
  readonly sandbox: SandboxView;
  readonly onChange: () => void;
}

export function SandboxPanel({ service, sandbox, onChange }: PanelProps): VNode {
  const { name, records, written, snapshots, url } = sandbox;
  const action = useAction(onChange);
  const at = (...segments: string[]): string => servicePath(service, 'sandboxes', name, ...segments);
  const change = (method: string, path: string, done: string, body?: object): Promise<void> =>
    action.run(() => request(method, path, { body }), done);
  const open = (other: string | undefined): void => amend({ sandbox: other, offset: undefined });
  const create = ({ name: wanted }: FormValues): Promise<void> =>
    action.run(async () => {
      const made = await request<SandboxView>('POST', servicePath(service, 'sandboxes'), { body: { name: wanted } });
      open(made.name);
    });

  return (
    <section class="stack" aria-label="Sandbox actions">
      <h2>Sandbox {name}</h2>
      <p class="muted">
        {counted(records, 'record')}, {written ? 'changed since the seed data' : 'as in the seed data'}.
      </p>
      {url && (
        <p class="address">
          <code>{url}</code>
          <CopyButton text={url} what="the sandbox's address" />
        </p>
      )}
      <div class="row">
        <ConfirmButton
          label="Reset"
          confirm="Reset records and journal"
          onConfirm={() => change('POST', at('reset'), 'The sandbox is back at its seed data.')}
        />
        <a class="button" href={linkTo(service, 'faults', { sandbox: name })}>
          Delays and faults
        </a>
        {name !== DEFAULT_SANDBOX && !url && (
          <button type="button" onClick={() => change('POST', at('port'), 'The sandbox has a port of its own.')}>
            Lease a port
          </button>
        )}
        {name !== DEFAULT_SANDBOX && (
          <ConfirmButton
            label="Delete"
            confirm="Delete this sandbox"
            onConfirm={() => action.run(() => request('DELETE', at()).then(() => open(undefined)))}
          />
        )}
      </div>
      <ActionNotice action={action} />

      <h3>Snapshots</h3>
      {snapshots.length === 0 && (
        <p class="muted">None yet. A snapshot keeps the records as they are, to come back to.</p>
      )}
      {snapshots.map((snapshot) => (
        <div key={snapshot.name} class="row snapshot">
          <span class="spacer">
            <strong>{snapshot.name}</strong>
            <div class="muted">{`${counted(snapshot.records, 'record')} at ${clock(snapshot.time)}`}</div>
          </span>
          <ConfirmButton
            label="Restore"
            confirm="Replace the records"
            onConfirm={() => change('POST', at('snapshots', snapshot.name, 'restore'), `Restored ${snapshot.name}.`)}
          />
          <ConfirmButton
            label="Delete"
            confirm="Delete snapshot"
            onConfirm={() => change('DELETE', at('snapshots', snapshot.name), `Deleted ${snapshot.name}.`)}
          />
        </div>
      ))}
      <NameForm
        of="Snapshot"
        verb="Take snapshot"
        onSubmit={(body) => change('POST', at('snapshots'), 'Snapshot taken.', body)}
      />

      <h3>Another sandbox</h3>
      <p class="muted">Each has its own records, starting from the seed data.</p>
      <NameForm of="Sandbox" verb="Create sandbox" onSubmit={create} />
    </section>
  );
}

function NameForm({ of, verb, onSubmit }: { of: string; verb: string; onSubmit: (values: FormValues) => void }): VNode {
  return (
    <Form class="row unwrapped" onSubmit={onSubmit}>
      <input name="name" class="spacer" aria-label={`${of} name`} placeholder="Name (optional)" />
      <button type="submit">{verb}</button>
    </Form>
  );
}
