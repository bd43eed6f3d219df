import type { Grade, Score } from '@sv/core';
import type { VNode } from 'preact';
import { number, percent } from '../ui/format.js';
import { type Column, Table } from '../ui/table.js';

/** From best to worst. */
const WORDS: Readonly<Record<Grade, readonly [label: string, meaning: string]>> = {
  identical: ['identical', 'The same as the recorded response.'],
  dataConsistent: ['data consistent', 'The right type, key and protocol fields, but other values differ.'],
  protocolExact: ['protocol exact', 'The right type, but a key or protocol field differs.'],
  protocolPlausible: ['protocol plausible', 'Another response that this request type can get.'],
  wellFormed: ['well-formed', 'A response that belongs to another request type.'],
  malformed: ['malformed', 'None of these.'],
};
const GRADES = Object.keys(WORDS) as Grade[];
const COLUMNS: readonly Column[] = [
  'Grade',
  ['Responses', 'number'],
  ['Share', 'number'],
  ['95% interval', 'number'],
  'Meaning',
];

export function share(per100: number): string {
  return percent(per100 / 100, 2);
}

export function GradeName({ grade }: { grade: Grade }): VNode {
  return (
    <span class="grade">
      <span class={`dot ${grade}`} /> {WORDS[grade][0]}
    </span>
  );
}

/** SVG, because the report's policy forbids the style attributes that other bars would need. */
export function GradeBar({ score: { grades } }: { score: Score }): VNode {
  const present = GRADES.filter((grade) => grades[grade].count > 0);
  const words = (grade: Grade): string =>
    `${WORDS[grade][0]}: ${number(grades[grade].count)} (${share(grades[grade].percent)})`;
  const startOf = (at: number): number => present.slice(0, at).reduce((sum, grade) => sum + grades[grade].percent, 0);
  return (
    <svg
      class="bar"
      viewBox="0 0 100 1"
      preserveAspectRatio="none"
      role="img"
      aria-label={present.map(words).join(', ')}
    >
      {present.map((grade, at) => (
        <rect key={grade} class={grade} x={startOf(at)} width={grades[grade].percent} height="1">
          <title>{words(grade)}</title>
        </rect>
      ))}
    </svg>
  );
}

export function GradeTable({ score: { grades } }: { score: Score }): VNode {
  return (
    <Table label="Grades" columns={COLUMNS}>
      {GRADES.map((grade) => (
        <tr key={grade}>
          <td>
            <GradeName grade={grade} />
          </td>
          <td class="number">{number(grades[grade].count)}</td>
          <td class="number">{share(grades[grade].percent)}</td>
          <td class="number muted">{`${share(grades[grade].low)} to ${share(grades[grade].high)}`}</td>
          <td class="muted">{WORDS[grade][1]}</td>
        </tr>
      ))}
    </Table>
  );
}
