import type { VNode } from 'preact';
import type { OutcomeLabel } from './outcomes.js';

export function OutcomeBadge({ label: { text, refusal } }: { label: OutcomeLabel }): VNode {
  return (
    <span class={refusal ? 'badge warn' : 'badge good'} title={refusal ? `${text} (a refusal)` : text}>
      {text}
    </span>
  );
}
