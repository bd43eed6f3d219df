import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { EntryView, ModelSummary } from '../api/types.js';
import { readableWire } from '../messages/hex-dump.js';
import { Exchange, MessageView } from '../messages/message-view.js';
import type { OutcomeLabels } from '../model/outcomes.js';
import { ValueSources } from '../model/value-sources.js';
import { linkTo } from '../shell/route.js';
import { clock, number } from '../ui/format.js';
import { NearestTypes, Reasons, RecordChange } from './explanation.js';
import { Verdict } from './verdict.js';

const MOST_WIRE_BYTES = 64 * 1024;

const ANSWERERS: Readonly<Record<EntryView['answeredBy'], string>> = {
  model: '',
  fault: 'A fault rule gave the answer.',
  target: 'It was passed through to the real service.',
  protocol: 'The protocol plugin answered it without the model.',
  host: 'The gateway refused it.',
};

const CONNECTION_FATES = { drop: 'closed', reset: 'reset', hang: 'left without a reply' } as const;

interface EntryProps {
  readonly service: string;
  readonly summary: ModelSummary;
  readonly entry: EntryView;
  readonly labels: OutcomeLabels;
  readonly action: ComponentChildren;
}

export function EntryDetail({ service, summary, entry, labels, action }: EntryProps): VNode {
  const { id, time, sandbox, requestType, explanation, response } = entry;
  const answered = explanation?.kind === 'answered' ? explanation : undefined;
  const outcomes = summary.operations.find(({ name }) => name === requestType)?.outcomes ?? [];
  return (
    <article class="stack">
      <header class="row">
        <h2>
          {requestType === undefined ? (
            'Unknown request'
          ) : (
            <a href={linkTo(service, 'model', { operation: requestType })}>{requestType}</a>
          )}
        </h2>
        <Verdict entry={entry} labels={labels} />
        <span class="muted" title={new Date(time).toISOString()}>{`#${id} · ${clock(time)} · ${sandbox}`}</span>
        <span class="spacer" />
        {action}
      </header>
      <Circumstances service={service} entry={entry} />
      {answered && (
        <Reasons service={service} sandbox={sandbox} explanation={answered} outcomes={outcomes} labels={labels} />
      )}
      {explanation?.kind === 'missed' && <NearestTypes service={service} explanation={explanation} />}
      <Messages entry={entry} />
      {answered && <RecordChange explanation={answered} />}
      {answered && answered.slots.length > 0 && (
        <>
          <h3>Where the values came from</h3>
          <ValueSources slots={answered.slots} response={response} />
        </>
      )}
    </article>
  );
}

/** What had a hand in the answer besides the model. */
function Circumstances({ service, entry }: Pick<EntryProps, 'service' | 'entry'>): VNode | null {
  const { answeredBy, problem, delayMs, connection, faults = [] } = entry;
  const sentences = [
    ANSWERERS[answeredBy],
    problem?.detail,
    delayMs && `The reply was delayed by ${number(Math.round(delayMs))} ms.`,
    connection && `The connection was ${CONNECTION_FATES[connection]}.`,
  ].filter(Boolean);
  if (sentences.length === 0 && faults.length === 0) return null;
  return (
    <p class="notice warn">
      {sentences.join(' ')}{' '}
      {faults.length > 0 && <a href={linkTo(service, 'faults')}>Fault rule {faults.join(', ')}</a>}
    </p>
  );
}

function Messages({ entry: { request, response, wire } }: { entry: EntryView }): VNode {
  const [onWire, setOnWire] = useState(false);
  const bytes = (text: string | undefined): VNode | undefined =>
    text ? <pre class="code wire">{readableWire(text, MOST_WIRE_BYTES)}</pre> : undefined;
  return (
    <div class={onWire ? 'stack on-wire' : 'stack'}>
      <div class="row">
        <h3>Messages</h3>
        <span class="spacer" />
        <span class="joined">
          <button type="button" aria-pressed={!onWire} onClick={() => setOnWire(false)}>
            Text form
          </button>
          <button type="button" aria-pressed={onWire} onClick={() => setOnWire(true)}>
            On the wire
          </button>
        </span>
      </div>
      {onWire ? (
        <Exchange request={bytes(wire.request)} response={bytes(wire.response)} />
      ) : (
        <Exchange
          request={request.length > 0 && <MessageView message={request} />}
          response={response && <MessageView message={response} />}
        />
      )}
    </div>
  );
}
