import { afterAll, expect, onTestFinished } from 'vitest';
import { handler as orchestrate } from '../../functions/orchestrate.ts';
import { closeIdleBrowsers } from '../../lib/browser/pool/browsers.ts';
import { launchPuppeteer } from './puppeteer.ts';
import { html, type Route, serve } from './site.ts';

afterAll(closeIdleBrowsers);

export const linked = (body: string, href = '/s.css') => html(`<link rel=stylesheet href="${href}">${body}`);

export const rulesFor = (selectors: string[]) => selectors.map((selector) => `${selector} { top: 0 }`).join('\n');

/** A count for `used`, the reason for `possible`, and otherwise the status. */
export const outcomeOf = ({ status, count, reason }) =>
  status === 'used' ? count : status === 'possible' ? reason : status;

/** Audits a site, by default its root, as if those pages were all. `outcomes` has each selector of each stylesheet. */
export async function judge(routes: Record<string, Route>, { paths = ['/'], ...request }: any = {}) {
  const { origin, requests } = await serve(routes);
  const report = await orchestrate({
    urls: paths.map((path) => origin + path),
    retries: 0,
    wholeSite: true,
    ...request,
  });
  const verdicts = report.stylesheets.flatMap(({ rules }) => rules.flatMap(({ selectors }) => selectors));
  const outcomes = Object.fromEntries(verdicts.map((verdict) => [verdict.selector, outcomeOf(verdict)]));
  return { origin, requests, report, verdicts, outcomes };
}

/** One page, and a stylesheet with a rule for each expected selector. */
export async function expectOutcomes(
  body: string,
  expected: Record<string, number | string>,
  routes = {},
  request = {},
) {
  const judged = await judge({ '/': linked(body), '/s.css': rulesFor(Object.keys(expected)), ...routes }, request);
  expect(judged.outcomes).toMatchObject(expected);
  return judged;
}

/** A tab of a browser that runs none of our code, to hold our answers against. */
export async function plainTab() {
  const browser = await launchPuppeteer();
  onTestFinished(() => browser.close());
  return browser.newPage();
}
