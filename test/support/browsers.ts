import { afterAll } from 'vitest';
import { handler as orchestrate } from '../../functions/orchestrate.ts';
import { closeIdleBrowsers } from '../../lib/browser/pool/browsers.ts';
import { findInstalled } from '../../lib/browser/engines/installed-browsers.ts';
import type { AuditRequest } from '../../lib/contracts/request/request.ts';
import { type Route, serve } from './site.ts';

afterAll(closeIdleBrowsers);

/** In CI a missing browser fails its tests. Elsewhere they are skipped. */
const lacks = (...commands: string[]) => !process.env.CI && !findInstalled({ commands });
export const lacksFirefox = lacks('firefox', 'firefox-esr');
export const lacksWebKit = lacks('WebKitWebDriver') || lacks('Xvfb');

/** Serves the routes and audits these paths of them, in a browser that stays warm for the whole test file. */
export async function auditSite(routes: Record<string, Route>, request: AuditRequest, paths = ['/']) {
  const site = await serve(routes);
  const report = await orchestrate({ urls: paths.map((path) => site.origin + path), ...request });
  return { ...site, report, page: report.pages[0], counts: report.selectors.map(({ count }) => count) };
}

/** A statement that adds an element of this class to the page. */
export const add = (name: string) =>
  `document.body.append(Object.assign(document.createElement('p'), { className: '${name}' }))`;

export const codesOf = (notices: { code: string }[]) => notices.map(({ code }) => code);
