import type { ComponentChildren, VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Message } from '../api/types.js';
import { clipped, number } from '../ui/format.js';
import { childrenOf, ITEM, inline, isFlat } from './fields.js';

const FIRST_LINES = 80;
const MORE_LINES = 1000;
const LONGEST_VALUE = 10_000;
const SLOT = '(.*)';

interface Line {
  readonly indent: string;
  readonly name: string;
  readonly value?: string;
}

function linesOf(fields: Message, indent: string = ''): Line[] {
  return fields.flatMap((field) => {
    const name = field.name === ITEM ? '-' : `${field.name}:`;
    if (isFlat(field)) return [{ indent, name, value: inline(field) }];
    return [{ indent, name }, ...linesOf(childrenOf(field), `${indent}  `)];
  });
}

/** A message in text form. A long one, such as a search that found every record, comes in parts. */
export function MessageView({ message }: { message: Message }): VNode {
  const lines = useMemo(() => linesOf(message), [message]);
  const [shown, setShown] = useState(FIRST_LINES);
  return (
    <div class="code">
      {lines.slice(0, shown).map(({ indent, name, value }, at) => (
        <div key={at} class="line">
          <span class="indent">{indent}</span>
          <span class="hanging">
            <span class="name">{`${name} `}</span>
            {value === '' ? <span class="absent">empty</span> : clipped(value ?? '', LONGEST_VALUE)}
          </span>
        </div>
      ))}
      {lines.length > shown && (
        <button type="button" onClick={() => setShown(shown + MORE_LINES)}>
          Show more ({number(lines.length - shown)} lines left)
        </button>
      )}
    </div>
  );
}

/** A learned format, with the parts that vary marked. */
export function FormatView({ format }: { format: string }): VNode {
  const parts = format.split(SLOT).flatMap((text, at) => [
    at > 0 && (
      <span class="slot" title="Any value">
        *
      </span>
    ),
    text,
  ]);
  return <div class="code format">{parts}</div>;
}

/** A request and its response, side by side where there is room. */
export function Exchange({ request, response }: { request: ComponentChildren; response: ComponentChildren }): VNode {
  return (
    <div class="exchange">
      <section aria-label="Request">
        <h4>Request</h4>
        {request || <p class="muted">Not kept.</p>}
      </section>
      <section aria-label="Response">
        <h4>Response</h4>
        {response || <p class="muted">No reply.</p>}
      </section>
    </div>
  );
}
