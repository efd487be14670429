import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, onTestFinished, test } from 'vitest';
import { launchPuppeteer } from '../support/puppeteer.ts';
import { gate, serveApi } from '../support/service.ts';
import { html, serve } from '../support/site.ts';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

async function openTab() {
  const browser = await launchPuppeteer();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(60_000);
  return page;
}

test('a person with the token starts an audit from the form, watches it, opens its report and deletes it', async () => {
  const held = gate();
  const site = await serve({ '/a': html('<p class=k>one'), '/b': held.route });
  const token = 'a-token-of-good-length';
  const api = await serveApi([site.origin], { token });
  const page = await openTab();
  const shows = (text: string) => page.waitForFunction((words) => document.body.innerText.includes(words), {}, text);
  await page.authenticate({ username: '', password: token });
  await page.goto(api.url);
  await shows('None yet');

  await page.type('[name=urls]', 'index.html');
  await page.click('button.primary');
  await shows('"index.html" is no http or https URL');

  await page.$eval('[name=urls]', (field: any) => (field.value = ''));
  await page.type('[name=urls]', `${site.origin}/a\n\n ${site.origin}/b`);
  await page.type('[name=selectors]', '.k, [title="<img>"]');
  await page.click('button.primary');
  await shows('1 of 2 pages');
  await shows(`.k, [title="<img>"] on ${site.origin}/a and 1 more`);
  await page.evaluate(AXE);
  expect(await page.evaluate('axe.run().then(({ violations }) => violations.map(({ id }) => id))')).toEqual([]);

  held.open();
  await Promise.all([page.waitForNavigation(), page.locator('a ::-p-text(Report)').click()]);
  await page.waitForFunction(() => [...document.images].some((image) => image.naturalWidth === 1280));

  await page.goto(api.url);
  page.on('dialog', (dialog) => dialog.accept());
  await page.locator('button ::-p-text(Delete)').click();
  await shows('None yet');
});

test("a page of another site cannot start an audit from the user's browser", async () => {
  const other = await serve({ '/': html('') });
  const api = await serveApi([other.origin]);
  const page = await openTab();
  await page.goto(other.origin);
  const send = (url: string) => {
    const post = { method: 'POST', body: JSON.stringify({ urls: [location.href] }) };
    const tries = [
      fetch(url, { ...post, mode: 'no-cors' }),
      fetch(url, { ...post, headers: { 'content-type': 'application/json' } }),
    ];
    return Promise.allSettled(tries);
  };
  await page.evaluate(send, `${api.url}/audits`);
  expect((await api.client.list()).audits).toEqual([]);

  await page.goto(`${api.url}/health`);
  await page.evaluate(send, `${api.url}/audits`);
  expect((await api.client.list()).audits).toHaveLength(1);
});
