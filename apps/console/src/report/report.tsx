import { createHash } from 'node:crypto';
import type { Evaluation, Miss, RequestTypeScore } from '@sv/core';
import type { VNode } from 'preact';
import { renderToString } from 'preact-render-to-string';
import { counted, number } from '../ui/format.js';
import { type Column, Comparison, Table } from '../ui/table.js';
import { GradeBar, GradeName, GradeTable, share } from './grades.js';

/** styles/report.css, which the build puts here. */
declare const REPORT_STYLE: string;

const COLUMNS: readonly Column[] = [
  'Request type',
  ['Responses', 'number'],
  ['Grades', 'bars'],
  ['Identical', 'number'],
  ['Misses', 'number'],
];
const OPEN_AT_FIRST = 3;

/** One page with no script and no requests, so that it also shows where a build server keeps its artefacts. */
export function reportHtml(evaluation: Evaluation, recordings: readonly string[]): string {
  const styleHash = createHash('sha256').update(REPORT_STYLE).digest('base64');
  const policy = `default-src 'none'; style-src 'sha256-${styleHash}'; base-uri 'none'; form-action 'none'`;
  const title = `Accuracy on ${recordings.join(', ')}`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
${renderToString(<title>{title}</title>)}
<style>${REPORT_STYLE}</style>
</head>
<body>${renderToString(<Report evaluation={evaluation} title={title} />)}</body>
</html>
`;
}

function Report({ evaluation, title }: { evaluation: Evaluation; title: string }): VNode {
  const { protocol, method, choose, seed, folds, total, grades, requestTypes } = evaluation;
  const how = folds === undefined ? 'A model graded against the recording' : `${folds}-fold cross-validation`;
  const missed = requestTypes.filter((type) => missesOf(type) > 0).sort((a, b) => missesOf(b) - missesOf(a));
  return (
    <main class="page stack">
      <h1>{title}</h1>
      <p class="muted">{`${how} · ${protocol} · ${method} method · ${choose} choice · seed ${seed}`}</p>
      <section class="card stack overall" aria-label="Overall">
        <p>
          <strong class="headline">{share(grades.identical.percent)}</strong> of {counted(total, 'response')} are
          identical to the recorded ones.
        </p>
        <GradeBar score={evaluation} />
        <GradeTable score={evaluation} />
      </section>
      <h2>By request type</h2>
      <div class="card flush">
        <Table label="By request type" columns={COLUMNS}>
          {requestTypes.map((type) => (
            <tr key={type.name}>
              <td class="type">{type.name}</td>
              <td class="number">{number(type.total)}</td>
              <td>
                <GradeBar score={type} />
              </td>
              <td class="number">{share(type.grades.identical.percent)}</td>
              <td class="number">
                {missed.includes(type) ? <a href={`#misses-${missed.indexOf(type)}`}>{number(missesOf(type))}</a> : 0}
              </td>
            </tr>
          ))}
        </Table>
      </div>
      <h2>Sample misses</h2>
      {missed.length === 0 && <p class="muted">There are none.</p>}
      {missed.map((type, at) => (
        <details key={type.name} class="card" open={at < OPEN_AT_FIRST}>
          <summary>
            <strong>{type.name}</strong>{' '}
            <span class="muted">{`${number(missesOf(type))} of ${number(type.total)} differ`}</span>
          </summary>
          <div class="stack" id={`misses-${at}`}>
            <p class="muted">
              Most often in {type.differences.map(({ path, count }) => `${path} (${number(count)})`).join(', ')}
            </p>
            {type.misses.map((miss) => (
              <Sample key={miss.interaction} miss={miss} />
            ))}
          </div>
        </details>
      ))}
    </main>
  );
}

function Sample({ miss }: { miss: Miss }): VNode {
  const messages = { Request: miss.request, Recorded: miss.expected, 'From the model': miss.actual };
  return (
    <article class="stack sample">
      <div class="row">
        <h3>Interaction {number(miss.interaction)}</h3>
        <GradeName grade={miss.grade} />
      </div>
      <Table label="Differences" columns={['Field', 'Recorded', 'From the model']} class="facts even">
        {miss.differences.map(({ path, expected, actual }, at) => (
          <Comparison key={at} path={path} left={expected} right={actual} />
        ))}
      </Table>
      <details>
        <summary>The whole messages</summary>
        {Object.entries(messages).map(([heading, text]) => (
          <div key={heading}>
            <h4>{heading}</h4>
            <pre class="code">{text}</pre>
          </div>
        ))}
      </details>
    </article>
  );
}

function missesOf({ total, grades }: RequestTypeScore): number {
  return total - grades.identical.count;
}
