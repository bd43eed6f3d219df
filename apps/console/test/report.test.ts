import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { GRADES } from '@sv/core';
import { describe, expect, test } from 'vitest';
import { lacks } from '../../../test/support/programs.js';
import { fails, folder, read, succeeds, write } from '../../gateway/test/support/sv.js';
import { useBrowser } from './browser.js';

const MARKUP = '</title></pre><script>alert(1)</script><img src=x>';

function har(name: string, answer: (at: number) => string) {
  const entries = Array.from({ length: 12 }, (_, at) => ({
    startedDateTime: new Date(1000 * at).toISOString(),
    request: { method: 'GET', url: `http://notes.test/${at % 3 ? 'motto' : 'health'}`, headers: [] },
    response: {
      status: 200,
      headers: [{ name: 'content-type', value: 'application/json' }],
      content: { mimeType: 'application/json', text: JSON.stringify(at % 3 ? { text: answer(at) } : { up: true }) },
    },
  }));
  return write(name, JSON.stringify({ log: { version: '1.2', entries } }));
}

test('the report never replaces its recording', async () => {
  const recording = har('kept.har', () => 'calm');
  expect(await fails('evaluate', recording, '--html', recording)).toContain('SV_OUTPUT_IS_INPUT');
  expect(JSON.parse(read(recording)).log.entries).toHaveLength(12);
});

describe.skipIf(lacks('chromium', 'chromium'))('in Chromium', () => {
  const browser = useBrowser();

  test('the report stacks the grades overall and by type, and shows misses as text', async () => {
    await succeeds(
      'learn',
      har('before.har', () => 'calm'),
      '-o',
      'notes.json',
    );
    const drifted = har('after.har', (at) => (at < 3 ? MARKUP : 'calm'));
    const printed = await succeeds('evaluate', drifted, '--model', 'notes.json', '--json', '--html', 'out/report.html');
    const evaluation = JSON.parse(printed);
    expect(evaluation.grades.identical.count).toBe(10);

    const { page } = browser;
    const requests: string[] = [];
    page.on('request', (sent) => requests.push(sent.url()));
    await page.goto(pathToFileURL(path.join(folder, 'out/report.html')).href);
    const drawn = await page
      .locator('svg.bar')
      .evaluateAll((bars) =>
        bars.map((bar) =>
          [...bar.children].map((part) => [
            part.getAttribute('class'),
            Math.round((100 * part.getBoundingClientRect().width) / bar.getBoundingClientRect().width),
          ]),
        ),
      );
    const shares = ({ grades }) =>
      GRADES.filter((grade) => grades[grade].count).map((grade) => [grade, Math.round(grades[grade].percent)]);
    expect(drawn).toEqual([evaluation, ...evaluation.requestTypes].map(shares));
    expect(await page.getByRole('table', { name: 'Grades' }).locator('tbody tr').count()).toBe(6);
    expect(await page.getByRole('table', { name: 'Differences' }).first().innerText()).toContain(MARKUP);
    expect(await page.locator('script, img').count()).toBe(0);
    expect(requests).toHaveLength(1);
  });
});
