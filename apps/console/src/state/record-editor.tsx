import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Problem, problemOf, queryString, request } from '../api/request.js';
import type { PlainRecord } from '../api/types.js';
import { useAction } from '../api/use-action.js';
import { useResource } from '../api/use-resource.js';
import { amend } from '../shell/route.js';
import { ConfirmButton, Form, type FormValues, Labelled, Select } from '../ui/controls.js';
import { parseObject } from '../ui/json.js';
import { ActionNotice, Pending } from '../ui/notices.js';

interface Editing {
  /** Of the sandbox's records. */
  readonly path: string;
  readonly kind: string | undefined;
  readonly states: readonly string[];
  readonly onChange: () => void;
}

const close = (): void => amend({ record: undefined, adding: undefined });

function pathOf({ path, kind }: Editing, key: string): string {
  return `${path}/${encodeURIComponent(key)}${queryString({ kind })}`;
}

/** A link may name a record that is not on the page. Once it is open, changes to the list leave the edit alone. */
export function ChosenRecord({
  recordKey,
  listed,
  ...editing
}: Editing & { recordKey: string; listed?: PlainRecord }): VNode {
  const [opened] = useState(listed);
  const fetched = useResource<PlainRecord>(opened ? undefined : pathOf(editing, recordKey));
  const record = opened ?? fetched.data;
  return record ? <RecordEditor {...editing} record={record} /> : <Pending resource={fetched} />;
}

/** Edits `record`, or makes a new one with the fields of `example`. */
export function RecordEditor({
  record,
  example,
  ...editing
}: Editing & { record?: PlainRecord; example?: PlainRecord }): VNode {
  const { path, kind, states, onChange } = editing;
  const [text, setText] = useState(() => JSON.stringify((record ?? example)?.fields ?? {}, undefined, 2));
  const [state, setState] = useState(record?.state);
  const action = useAction(onChange);

  async function save({ key = record?.key ?? '' }: FormValues): Promise<void> {
    const body = { kind, key, state, fields: parseObject(text, 'The record') };
    if (!record) await checkUnused(pathOf(editing, key), key);
    const [stored] = await request<PlainRecord[]>('POST', path, { body });
    if (record) setText(JSON.stringify(stored?.fields, undefined, 2));
    else amend({ adding: undefined, record: stored?.key });
  }

  return (
    <Form class="stack fill" onSubmit={(values) => action.run(() => save(values), 'Saved.')}>
      <header class="row unwrapped">
        <h2 class="one-line" title={record?.key}>
          {record ? <code>{record.key}</code> : `New ${kind}`}
        </h2>
        <span class="spacer" />
        <button type="button" onClick={close}>
          Close
        </button>
      </header>
      {!record && (
        <Labelled label="Key">
          <input name="key" required placeholder={example?.key} />
        </Labelled>
      )}
      {states.length > 2 && (
        <Labelled label="State">
          <Select label="State" none="the usual one" value={state} options={states.slice(1)} onChange={setState} />
        </Labelled>
      )}
      <textarea
        aria-label="Fields as JSON"
        wrap="off"
        spellcheck={false}
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
      />
      <ActionNotice action={action} />
      <div class="row">
        <button type="submit" class="primary">
          Save
        </button>
        <span class="spacer" />
        {record && (
          <ConfirmButton
            label="Delete"
            confirm="Delete this record"
            onConfirm={() => action.run(() => request('DELETE', pathOf(editing, record.key)).then(close))}
          />
        )}
      </div>
    </Form>
  );
}

/** The API would replace a record of that key without a word. */
async function checkUnused(path: string, key: string): Promise<void> {
  const existing = await request<PlainRecord>('GET', path).catch((error: unknown) => {
    if (problemOf(error).status !== 404) throw error;
  });
  if (existing) throw new Problem(`There is already a record "${key}".`, 'Choose another key, or edit that record.');
}
