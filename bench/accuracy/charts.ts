import { GRADES, type Grade } from '@sv/core';
import { whole } from '../support/report.js';
import type { Results } from './contenders.js';
import { percentOf, type Tally } from './exam.js';

export interface Panel {
  readonly title: string;
  readonly results: ReadonlyMap<string, Results>;
}

export interface Line {
  readonly title: string;
  readonly published: boolean;
  readonly scores: readonly number[];
}

export const GRADE_NAMES: Readonly<Record<Grade, string>> = {
  identical: 'Identical',
  dataConsistent: 'Data consistent',
  protocolExact: 'Protocol exact',
  protocolPlausible: 'Protocol plausible',
  wellFormed: 'Well-formed',
  malformed: 'Malformed',
};

const GRADE_COLOURS = ['#1b5e9e', '#6ba6d6', '#c3dcef', '#f6d9a8', '#e59a4c', '#a8431b'];
const LINE_COLOURS = ['#1b5e9e', '#d2761e', '#2c8a5b'];
const WIDTH = 840;
const BAR = { width: 280, height: 15, pitch: 20 };
const COLUMNS = [
  { exam: 'unseen', title: 'Unseen records', x: 150 },
  { exam: 'recorded', title: 'Recorded conversation', x: 500 },
] as const;

const round = (value: number): number => Math.round(value * 10) / 10;
const text = (x: number, y: number, words: string, more = ''): string =>
  `<text x="${round(x)}" y="${round(y)}"${more && ` ${more}`}>${words}</text>`;
const rectangle = (x: number, y: number, width: number, height: number, fill = ''): string =>
  `<rect x="${round(x)}" y="${y}" width="${round(width)}" height="${height}" fill="${fill}"/>`;
const stroke = (points: readonly (readonly number[])[], colour = '', more = ''): string =>
  `<polyline points="${points.map((point) => point.map(round)).join(' ')}" fill="none" stroke="${colour}" ${more}/>`;

function picture(title: string, height: number, parts: readonly string[]): string {
  const size = `width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="12" fill="#222" role="img">`,
    `<title>${title}</title>`,
    rectangle(0, 0, WIDTH, height, '#fff'),
    text(16, 24, title, 'font-size="15" font-weight="bold"'),
    ...parts,
    '</svg>\n',
  ].join('\n');
}

function bar(left: number, y: number, tally: Tally): string[] {
  let x = left;
  const segments = GRADES.flatMap((grade, at) => {
    const width = (BAR.width * percentOf(tally, grade)) / 100;
    x += width;
    return width > 0 ? [rectangle(x - width, y, width, BAR.height, GRADE_COLOURS[at])] : [];
  });
  return [...segments, text(x + 6, y + 12, `${Math.floor(percentOf(tally, 'identical') * 10) / 10}%`)];
}

export function gradesChart(panels: readonly Panel[]): string {
  const parts = GRADES.flatMap((grade, at) => [
    rectangle(16 + at * 136, 38, 12, 12, GRADE_COLOURS[at]),
    text(33 + at * 136, 48, GRADE_NAMES[grade]),
  ]);
  parts.push(...COLUMNS.map(({ title, x }) => text(x, 80, title, 'font-weight="bold"')));
  let y = 68;
  for (const { title, results } of panels) {
    parts.push(text(16, y + 12, title, 'font-weight="bold"'));
    for (const [name, own] of results) {
      y += BAR.pitch;
      parts.push(text(16, y + 12, name), ...COLUMNS.flatMap(({ exam, x }) => bar(x, y, own[exam])));
    }
    y += BAR.pitch * 1.5;
  }
  return picture('Grades of the responses, with the share that is identical', y, parts);
}

export function curveChart(counts: readonly number[], lines: readonly Line[]): string {
  const [left, right, top, bottom] = [56, 620, 48, 288];
  const [first, last] = [Math.min(...counts), Math.max(...counts)];
  const xOf = (count = first): number => left + ((right - left) * Math.log(count / first)) / Math.log(last / first);
  const yOf = (score: number): number => bottom - ((bottom - top) * score) / 100;
  const across = (from: number, to: number, y: number): number[][] => [from, to].map((x) => [x, y]);
  const titles = [...new Set(lines.map(({ title }) => title))];
  return picture('Identical responses about unseen records', 336, [
    ...[0, 25, 50, 75, 100].flatMap((score) => [
      stroke(across(left, right, yOf(score)), '#ddd'),
      text(left - 8, yOf(score) + 4, `${score}%`, 'text-anchor="end"'),
    ]),
    ...counts.map((count) => text(xOf(count), bottom + 18, whole(count), 'text-anchor="middle"')),
    text((left + right) / 2, bottom + 38, 'Interactions learned from', 'text-anchor="middle"'),
    ...lines.flatMap(({ title, published, scores }, at) => {
      const colour = LINE_COLOURS[titles.indexOf(title)];
      const style = `stroke-width="2"${published ? ' stroke-dasharray="5 4"' : ''}`;
      const points = scores.map((score, place) => [xOf(counts[place]), yOf(score)]);
      return [
        stroke(points, colour, style),
        stroke(across(right + 20, right + 44, top + at * 20), colour, style),
        text(right + 50, top + at * 20 + 4, `${title}, ${published ? 'published' : 'default'}`),
      ];
    }),
  ]);
}
