import { type Difference, type Evaluation, GRADES, type Grade, type RequestTypeScore } from './evaluation.js';

const LABELS: Readonly<Record<Grade, string>> = {
  identical: 'identical',
  dataConsistent: 'data consistent',
  protocolExact: 'protocol exact',
  protocolPlausible: 'protocol plausible',
  wellFormed: 'well-formed',
  malformed: 'malformed',
};

const MOST_TYPES_EXPLAINED = 10;

/** The six grades, a table by request type, and where the answers differed. */
export function evaluationText(evaluation: Evaluation): string {
  const { protocol, method, choose, folds, total, grades, requestTypes } = evaluation;
  const how = folds === undefined ? 'Model graded against a recording' : `${folds}-fold cross-validation`;
  const overall = GRADES.map((grade) => {
    const { count, percent, low, high } = grades[grade];
    return [LABELS[grade], String(count), fixed(percent), `${fixed(low)} to ${fixed(high)}`];
  });
  const byType = requestTypes.map((type) => [
    oneLine(type.name),
    String(type.total),
    ...GRADES.map((grade) => fixed(type.grades[grade].percent)),
  ]);
  const misses = (type: RequestTypeScore): number => type.total - type.grades.identical.count;
  const differing = requestTypes.filter((type) => misses(type) > 0).sort((a, b) => misses(b) - misses(a));
  const sections = [
    [`${how}: ${total} ${protocol} responses, ${method} method, ${choose} choice`],
    table([['Grade', 'Responses', 'Per cent', '95% interval'], ...overall]),
    table([['Request type', 'Responses', ...GRADES.map((grade) => LABELS[grade])], ...byType]),
    ...differing.slice(0, MOST_TYPES_EXPLAINED).map((type) => explain(type, misses(type))),
  ];
  const unlisted = differing.length - MOST_TYPES_EXPLAINED;
  if (unlisted > 0) sections.push([`Request types with fewer differences, in the table only: ${unlisted}`]);
  return `${sections.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}

function explain({ name, total, differences, misses }: RequestTypeScore, missed: number): string[] {
  const fields = differences.map(({ path, count }) => `${path} (${count})`).join(', ');
  const samples = misses.map(
    (miss) => `  interaction ${miss.interaction}: ${miss.differences.slice(0, 2).map(describe).join('; ')}`,
  );
  return [`${name}: ${missed} of ${total} differ, in ${fields}`, ...samples].map(oneLine);
}

function describe({ path, expected, actual }: Difference): string {
  const show = (value: string | undefined): string => (value === undefined ? 'absent' : value || 'empty');
  return `${path} is ${show(expected)} in the recording and ${show(actual)} from the model`;
}

/** Recorded text must not move a terminal's cursor. */
function oneLine(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

/** Only a perfect score shows as 100. */
function fixed(percent: number): string {
  return (percent < 100 ? Math.min(percent, 99.99) : percent).toFixed(2);
}

function table(rows: readonly (readonly string[])[]): string[] {
  const widths = (rows[0] ?? []).map((_, at) => Math.max(...rows.map((row) => row[at]?.length ?? 0)));
  return rows.map((row) =>
    row.map((cell, at) => (at === 0 ? cell.padEnd(widths[at] ?? 0) : cell.padStart(widths[at] ?? 0))).join('  '),
  );
}
