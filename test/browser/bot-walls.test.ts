import { expect, test } from 'vitest';
import { auditSite, codesOf } from '../support/browsers.ts';
import { html } from '../support/site.ts';

const titled = (title: string, body: string) => `<!doctype html><title>${title}</title>${body}`;
const article = '<p>A captcha asks you to verify you are human. Just a moment, it says.</p>'.repeat(30);

const PAGES = {
  '/header': [{ headers: { 'cf-mitigated': 'challenge' }, body: html('<p>wait') }, 'bot-wall'],
  '/accepted': [{ status: 202, headers: { 'x-amzn-waf-action': 'challenge' }, body: html('') }, 'bot-wall'],
  '/form': [html('<form action="/shop?__cf_chl_f_tk=1"></form>'), 'bot-wall'],
  '/firewall': [
    html('The requested URL was rejected. Please consult with your administrator. Your support ID is: 1'),
    'bot-wall',
  ],
  '/headline': [titled('Just a moment...', '<p>wait'), 'possible-bot-wall'],
  '/lone-captcha': [html('<form><div class=g-recaptcha></div><input type=submit></form>'), 'possible-bot-wall'],
  '/article': [titled('Are you a robot?', `<h1>Verify you are human</h1><div id=px-captcha></div>${article}`)],
  '/short-article': [titled('Just a moment: a history of captchas', '<h1>Why sites ask "Are you a robot?"</h1>')],
  '/contact': [html('<form><input name=email><div class=g-recaptcha></div></form>')],
} as const;

test('a known bot wall fails its page, a likely one is a warning, and a page about captchas is neither', async () => {
  const routes = Object.fromEntries(Object.entries(PAGES).map(([path, [route]]) => [path, route]));
  const { report } = await auditSite(routes, { selectors: ['body'] }, Object.keys(PAGES));
  expect(report.pages.map(({ error, warnings }) => codesOf(error ? [error] : warnings))).toEqual(
    Object.values(PAGES).map(([, ...codes]) => codes),
  );
  expect(report.complete).toBe(false);
});

test('a bot check that lets the page through is no wall', async () => {
  const route = ({ headers }) =>
    headers.cookie
      ? html('<p class=real>')
      : {
          headers: { 'cf-mitigated': 'challenge' },
          body: html('<script>document.cookie = "ok=1"; location.reload()</script>'),
        };
  const { counts, page } = await auditSite({ '/': route }, { selectors: ['.real'] });
  expect([counts, page.warnings]).toEqual([[1], []]);
});
