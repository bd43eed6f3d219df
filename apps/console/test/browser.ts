import { type Browser, chromium, type Locator, type Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest';
import { findProgram } from '../../../test/support/programs.js';

const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];
const PATIENCE_MS = 30_000;

/** A fresh page for each test. A script error, a breach of the policy or a request to another origin fails it. */
export function useBrowser() {
  const current = { page: undefined as unknown as Page, complaints: [] as string[] };
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: findProgram('chromium'), args: QUIET });
  });
  afterAll(() => browser?.close());
  beforeEach(async () => {
    const page = await browser.newPage({ viewport: { width: 1360, height: 800 } });
    const complaints: string[] = [];
    Object.assign(current, { page, complaints });
    page.setDefaultTimeout(PATIENCE_MS);
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('console', (line) => /Content Security Policy|Trusted/.test(line.text()) && complaints.push(line.text()));
    page.on('request', (sent) => {
      const isForeign = new URL(sent.url()).origin !== new URL(page.url()).origin;
      if (isForeign && !sent.isNavigationRequest()) complaints.push(sent.url());
    });
  });
  afterEach(async () => {
    await current.page.close();
    expect(current.complaints).toEqual([]);
  });
  return current;
}

export const textOf = (locator: Locator) =>
  expect.poll(async () => (await locator.allInnerTexts()).join('\n'), { timeout: PATIENCE_MS });

export const countOf = (locator: Locator) => expect.poll(() => locator.count(), { timeout: PATIENCE_MS });
