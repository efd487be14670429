// One walk through the report's main views, in each browser.
import { copyFileSync, cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, test } from 'vitest';
import { renderHtml } from '../../../lib/report/formats/html/document.ts';
import { openRunIn } from '../../../lib/store/stored-run.ts';
import { lacksFirefox, lacksWebKit } from '../../support/browsers.ts';
import { runCommand } from '../../support/command.ts';
import { openWindow, type Window } from '../../support/windows.ts';

const DEAD_RULES = Array.from({ length: 60 }, (_, index) => `.dead${index}{top:0}`).join('');
const CSS = `body{margin:0;height:1500px}.card{width:400px}.inner{height:100px}.btn{display:block;height:100px;width:200px;color:red}@media print{.card{top:0}.gone{top:0}}${DEAD_RULES}`;
// The card and its inner box lie on one spot, and the button is larger than the link around it.
const PAGE = `<!doctype html><title>Home</title><link rel=stylesheet href=app.css><link rel=stylesheet href=lost.css>
  <section class=card><div class="wide inner"><p class=link style="margin:0;width:50px"><b class="wide btn">Buy</b></div></section>`;

const folder = mkdtempSync(path.join(os.tmpdir(), 'check-css-test-'));
const file = (name: string) => path.join(folder, name);
afterAll(() => rmSync(folder, { recursive: true, force: true }));

let reports: Promise<void> | undefined;

async function makeReports() {
  writeFileSync(file('index.html'), PAGE);
  writeFileSync(file('app.css'), CSS);
  writeFileSync(file('new.css'), CSS.replace('red', 'blue'));
  const runs = [
    await runCommand(['-p', 'whole', '--whole-site', 'index.html'], { cwd: folder }),
    await runCommand(['-p', 'swap', '--swap', 'app.css=new.css', 'index.html'], { cwd: folder }),
  ];
  expect(runs.map(({ exit }) => exit)).toEqual([0, 0]);
  copyFileSync(file('whole/report.html'), file('alone.html'));
  copyFileSync(file('swap/report.html'), file('swap-alone.html'));
  cpSync(path.join(import.meta.dirname, '../../fixtures/format-1/judged'), file('old'), { recursive: true });
  writeFileSync(file('old/report.html'), await renderHtml(await openRunIn(file('old'))));
}

function readerAt({ visit, run, click }: Window) {
  const sees = (inPage, ...args) => expect.poll(() => run(inPage, ...args), { timeout: 30_000 });
  const texts = (selector: string) =>
    sees((all) => [...document.querySelectorAll(all)].map((each) => each.textContent.trim()), selector);
  const appears = (selector: string) => sees((one) => document.querySelector(one) !== null, selector).toBe(true);
  return {
    sees,
    texts,
    appears,
    open: (name: string, route = '') => visit(`${pathToFileURL(file(name)).href}#/${route}`),
    async choose(selector: string) {
      await appears(selector);
      await run((one) => document.querySelector(one).click(), selector);
    },
    /** The point is in pixels of the screenshot. */
    async clickPicture(x: number, y: number) {
      await appears('.picture');
      const [left, top, scale] = await run(() => {
        const picture = document.querySelector<SVGSVGElement>('.picture')!;
        const bounds = picture.getBoundingClientRect();
        return [bounds.left, bounds.top, bounds.width / picture.viewBox.baseVal.width];
      });
      await click(Math.round(left + x * scale), Math.round(top + y * scale));
    },
  };
}

test.for(['chrome', 'firefox', 'webkit'])('a reader walks the report in %s', async (browser, { skip }) => {
  skip({ firefox: lacksFirefox, webkit: lacksWebKit }[browser] === true);
  await (reports ??= makeReports());
  const window = await openWindow(browser);
  const { run, press } = window;
  const { sees, texts, appears, open, choose, clickPicture } = readerAt(window);
  const back = () => run(() => history.back());

  // The overview names a stylesheet that did not load, unfolded.
  await open('whole/report.html');
  await texts('.banner > ul li').toEqual([expect.stringMatching(/The stylesheet .*lost\.css did not load/)]);
  await appears('.outlines rect');

  // Back finds the opened rows and the scroll position, also after the document was loaded again.
  await choose('.table .more');
  await appears('tr:nth-child(61)');
  await run(() => scrollTo(0, 2000));
  await choose('nav a[href="#/classes"]');
  await texts('h1').toEqual(['Classes']);
  await sees(() => scrollY).toBe(0);
  await back();
  await sees(() => Math.round(scrollY)).toBe(2000);
  await run(() => {
    document.body.className = 'stale';
    setTimeout(() => location.reload());
  });
  await appears('body:not(.stale) tr:nth-child(61)');
  await sees(() => Math.round(scrollY)).toBe(2000);

  // A click lists the classes by element, and picks one of the clicked element's.
  await choose('nav a[href="#/pages"]');
  await choose('td a[href^="#/page?"]');
  await clickPicture(25, 50);
  const around = ['Around it <p>', '.link', 'Around it <div>', '.wide', '.inner', 'Around it <section>', '.card'];
  await texts('.choices :is(h2, .code)').toEqual(['Clicked <b>', '.wide', '.btn', ...around]);
  await texts('.choices [aria-pressed=true] .code').toEqual(['.btn']);
  await clickPicture(300, 50);
  await texts('.choices h2').toEqual(['Clicked <div>', 'Around it <section>']);
  await choose('.picker p a');
  await texts('h1').toEqual(['.inner']);
  await back();
  await texts('.choices h2').toEqual(['Clicked <div>', 'Around it <section>']);

  // The unused rules stand in their at-rules, and Back finds the place in them.
  await choose('nav a[href="#/stylesheets"]');
  await choose('td a[href^="#/stylesheet?"]');
  await choose('.chips .unused');
  await texts('.row:nth-child(-n+5) code').toEqual(['@media print {', '.gone {', 'top: 0', '}', '}']);
  await run(() => document.querySelector('.scroller')!.scrollTo(0, 2400));
  await sees(() => document.querySelector('.row code')!.textContent).not.toBe('@media print {');
  await choose('.row a');
  await appears('.facts');
  await back();
  await sees(() => Math.round(document.querySelector('.scroller')?.scrollTop ?? 0)).toBe(2400);

  // The slider moves by keys, keeps each label over its side, and is still there after Back.
  await open('swap/report.html');
  await choose('[aria-label=Layout] :last-child');
  await appears('.slider input');
  await run(() => document.querySelector<HTMLElement>('.slider input')!.focus());
  for (const key of ['ArrowLeft', 'ArrowLeft', 'ArrowLeft', 'ArrowRight'] as const) await press(key);
  const split = () =>
    sees(() => {
      const [input, label] = ['input', 'b'].map((part) => document.querySelector<HTMLInputElement>(`.slider ${part}`));
      const [whole, before] = [input, label].map((each) => each?.getBoundingClientRect() ?? new DOMRect());
      return [input?.value, Math.round((100 * (before.right - whole.left)) / whole.width)];
    });
  await split().toEqual(['40', 40]);
  await choose('.change-group header a');
  await texts('h1').toEqual(['Home']);
  await back();
  await split().toEqual(['40', 40]);

  // Without its folder a report says so, and draws no outlines.
  for (const [name, route] of [
    ['alone.html', 'class?name=btn'],
    ['swap-alone.html', ''],
  ]) {
    await open(name, route);
    await texts('.banner[role=status]').toEqual([expect.stringContaining('Keep that folder beside it')]);
    await sees(() => document.querySelectorAll('.picture').length).toBe(0);
  }

  // A run of the first release knows boxes, but no elements.
  await open('old/report.html', 'page?id=1');
  await clickPicture(20, 15);
  await texts('.choices :is(h2, .code)').toEqual(['Clicked', '.btn', '.plain']);
});
