import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Problem, problemOf, queryString, request } from '../api/request.js';
import type { GatewayView, UploadView } from '../api/types.js';
import { useResource } from '../api/use-resource.js';
import { linkTo } from '../shell/route.js';
import { Labelled } from '../ui/controls.js';
import { number } from '../ui/format.js';
import { ProblemNotice } from '../ui/notices.js';
import { nameForFile } from './service-name.js';

const PROGRESS_EVERY_MS = 400;
const MEBIBYTE = 2 ** 20;

interface Transfer {
  readonly name: string;
  readonly sent: number;
  /** The gateway's job, once it has the file. */
  readonly id?: string;
  readonly problem?: Problem;
}

interface UploadProps {
  readonly gateway: GatewayView;
  readonly taken: readonly string[];
  readonly onServing: () => void;
}

export function Upload({ gateway, taken, onServing }: UploadProps): VNode {
  const [transfers, setTransfers] = useState<ReadonlyMap<string, Transfer>>(new Map());
  const options = useRef<HTMLFormElement>(null);
  const update = (transfer: Transfer): void => setTransfers((all) => new Map(all).set(transfer.name, transfer));

  // Learning goes on in the gateway while another page is shown.
  const { data: earlier } = useResource<UploadView[]>('uploads');
  useEffect(() => {
    for (const job of earlier ?? []) if (!hasEnded(job)) update({ name: job.name, sent: 1, id: job.id });
  }, [earlier]);

  async function send(file: File, names: string[]): Promise<void> {
    const filled = [...new FormData(options.current ?? undefined)].filter(([, value]) => value !== '');
    const query: Record<string, string> = Object.fromEntries(filled.map(([key, value]) => [key, String(value)]));
    const name = query.name ?? nameForFile(file.name, names);
    names.push(name);
    const onSent = (sent: number): void => update({ name, sent });
    onSent(0);
    try {
      checkSize(file, gateway.uploadBytes);
      const { id } = await request<UploadView>('POST', `uploads${queryString({ ...query, name })}`, {
        body: file,
        onSent,
      });
      update({ name, sent: 1, id });
    } catch (error) {
      update({ name, sent: 0, problem: problemOf(error) });
    }
  }

  function sendAll(files: FileList | null | undefined): void {
    const names = [...taken];
    for (const file of files ?? []) send(file, names);
  }

  const dragging = useDrop(sendAll);
  if (gateway.uploadBytes === 0) return <p class="muted">This gateway does not take uploads.</p>;
  return (
    <section class={dragging ? 'drop-zone stack dragging' : 'drop-zone stack'} aria-label="Learn a new service">
      <label class="drop-target">
        <strong>Drop a recording here to learn a new service</strong>
        <span class="muted">
          A pcap or pcapng capture, a HAR file, a trace or a model, gzipped or not. Or <u>choose a file</u>.
        </span>
        <input
          type="file"
          class="unseen"
          multiple
          onChange={({ currentTarget }) => {
            sendAll(currentTarget.files);
            currentTarget.value = '';
          }}
        />
      </label>
      <details>
        <summary>Options</summary>
        <form ref={options} class="fields" onSubmit={(event) => event.preventDefault()}>
          <UploadOptions protocols={gateway.protocols} />
        </form>
      </details>
      {[...transfers.values()].map((transfer) => (
        <TransferRow key={transfer.id ?? transfer.name} transfer={transfer} onServing={onServing} />
      ))}
    </section>
  );
}

function UploadOptions({ protocols }: { protocols: readonly string[] }): VNode {
  return (
    <>
      <Labelled label="Name">
        <input name="name" placeholder="the file's" />
      </Labelled>
      <Labelled label="Protocol">
        <select name="protocol">
          <option value="">detected</option>
          {protocols.map((protocol) => (
            <option key={protocol}>{protocol}</option>
          ))}
        </select>
      </Labelled>
      <Labelled label="Recorded host, if several">
        <input name="service" placeholder="api.example.com" />
      </Labelled>
      <Labelled label="Recorded port">
        <input name="serverPort" type="number" min="1" max="65535" placeholder="detected" />
      </Labelled>
      <Labelled label="Port to serve on">
        <input name="port" type="number" min="1" max="65535" placeholder="a free one" />
      </Labelled>
    </>
  );
}

function TransferRow({ transfer, onServing }: { transfer: Transfer; onServing: () => void }): VNode {
  const [ended, setEnded] = useState(false);
  const path = transfer.id === undefined || ended ? undefined : `uploads/${transfer.id}`;
  const { data: job, problem: unread } = useResource<UploadView>(path, PROGRESS_EVERY_MS);
  useEffect(() => {
    if (!job || !hasEnded(job)) return;
    setEnded(true);
    onServing();
  }, [job?.state]);

  const problem = transfer.problem ?? unread ?? (job?.error && new Problem(job.error.detail, job.error.remedy));
  // How long learning will take is not known, so the bar then has no value.
  const fraction = job ? (job.state === 'reading' ? job.fraction : undefined) : transfer.sent;
  return (
    <div class="transfer stack">
      <div class="row" role="status">
        <strong>{transfer.name}</strong>
        {job?.service ? (
          <span>
            is serving at <code>{job.service.url}</code>. <a href={linkTo(job.name, 'model')}>See what was learned</a>
          </span>
        ) : (
          !problem && (
            <>
              <progress key={fraction === undefined} aria-label={`Progress of ${transfer.name}`} value={fraction} />
              <span class="muted">{job?.stage ?? 'Sending'}</span>
            </>
          )
        )}
      </div>
      <ProblemNotice problem={problem} />
      {job?.warnings.map((warning) => (
        <p key={warning} class="notice warn">
          {warning}
        </p>
      ))}
    </div>
  );
}

function hasEnded({ state }: UploadView): boolean {
  return state === 'done' || state === 'failed';
}

function checkSize({ name, size }: File, limit: number): void {
  if (size <= limit) return;
  const detail = `${name} is larger than this gateway's limit of ${number(limit / MEBIBYTE)} MiB.`;
  throw new Problem(detail, 'Learn it with sv learn and drop the model here, or raise admin.uploadBytes.');
}

/** The whole window takes the drop, since a near miss would make the browser open the file. True during a drag. */
function useDrop(onFiles: (files: FileList | undefined) => void): boolean {
  const [dragging, setDragging] = useState(false);
  useLayoutEffect(() => {
    const listening = new AbortController();
    const follow = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setDragging(event.type === 'dragover');
      if (event.type === 'drop') onFiles(event.dataTransfer.files);
    };
    for (const type of ['dragover', 'dragleave', 'drop'] as const) {
      addEventListener(type, follow, { signal: listening.signal });
    }
    return () => listening.abort();
  }, [onFiles]);
  return dragging;
}
