import type { ComponentChildren, VNode } from 'preact';
import { clipped } from './format.js';

const LONGEST_COMPARED = 400;

/** A heading, or a heading and the class of its cell. */
export type Column = string | readonly [heading: string, className: string];

interface TableProps {
  readonly label: string;
  readonly columns: readonly Column[];
  readonly class?: string;
  readonly children: ComponentChildren;
}

export function Table({ label, columns, class: className, children }: TableProps): VNode {
  return (
    <table aria-label={label} class={className}>
      <thead>
        <tr>
          {columns.map((column) => {
            const [heading, cellClass] = typeof column === 'string' ? [column] : column;
            return (
              <th key={heading} scope="col" class={cellClass} title={heading}>
                {heading}
              </th>
            );
          })}
        </tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  );
}

/** The link that opens a row. It covers the whole row, and j and k move between such links. */
export function RowLink(props: { href: string; chosen: boolean; children: ComponentChildren }): VNode {
  return (
    <a class="row-link" data-row="open" href={props.href} aria-current={props.chosen ? 'true' : undefined}>
      {props.children}
    </a>
  );
}

export function Absent({ children = 'absent' }: { children?: string }): VNode {
  return <span class="absent">{children}</span>;
}

/** A value that may be missing or empty, neither of which would show otherwise. */
export function Value({ text }: { text: string | undefined }): VNode {
  return text ? <code>{text}</code> : <Absent>{text === undefined ? 'absent' : 'empty'}</Absent>;
}

/** A row with a field and two values of it, marked if they differ. */
export function Comparison({ path, left, right }: { path: string; left?: string; right?: string }): VNode {
  return (
    <tr class={left === right ? undefined : 'changed'}>
      <td>
        <code class="name">{path}</code>
      </td>
      {[left, right].map((text, at) => (
        <td key={at}>
          <Value text={text && clipped(text, LONGEST_COMPARED)} />
        </td>
      ))}
    </tr>
  );
}
