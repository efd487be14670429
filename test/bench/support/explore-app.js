// Uses a server-rendered app as a curious visitor would: follows each kind of link, and sends each kind of form.
import { launchChrome } from './applied-rules.js';

const MAX_PAGES = 150;

/** Runs in the page. Two addresses are of one kind if they differ only in what they show, and not in what they do. */
function choicesOnPage() {
  const kindOf = (address) => {
    const { pathname, searchParams } = new URL(address, location.href);
    const says = ([key, value]) => (/^(do|action|view|page)$/.test(key) ? `${key}=${value}` : key);
    return `${pathname} ${[...searchParams].map(says).join()}`;
  };
  const links = [...document.querySelectorAll('a[href]')].map(({ href }) => ({ url: href, kind: kindOf(href) }));
  const forms = [...document.forms].flatMap((form, formIndex) => {
    const names = new Set([...form.querySelectorAll('[name]')].map((field) => field.getAttribute('name')));
    return ['', 'one two'].map((text) => ({
      url: location.href,
      formIndex,
      text,
      kind: `${[...names].join()} ${text}`,
    }));
  });
  return [...links, ...forms];
}

/** Runs in the page. */
function sendForm(formIndex, text) {
  const form = document.forms[formIndex];
  for (const field of form.querySelectorAll('input:not([type]), [type=text], [type=search], textarea'))
    field.value += text;
  form.noValidate = true;
  const buttons = [...form.querySelectorAll('[type=submit]')];
  buttons.find(({ name, value }) => !/log ?out|drop|delete|truncate/i.test(`${name} ${value}`))?.click();
}

/** Runs in the page. A state counts as reached. */
function matching(selectors) {
  return selectors.filter((selector) => {
    try {
      return document.querySelector(
        selector.replaceAll(/::[\w-]+|:(before|after|hover|focus|active|visited)(?![\w-])/g, ''),
      );
    } catch {
      return false;
    }
  });
}

/** The number of pages seen, and for each of `selectors` that matched on one, that page. */
export async function exploreApp(origin, { pages, login, avoid }, selectors) {
  const browser = await launchChrome();
  const page = await browser.newPage();
  page.on('dialog', (dialog) => dialog.accept());
  page.setDefaultTimeout(5000);
  const waiting = pages.map((each) => ({ url: `${origin}/${each}` }));
  const [kinds, matched] = [new Set(), new Map()];
  let pageCount = 0;

  async function look() {
    await page.waitForNetworkIdle({ idleTime: 100 }).catch(() => {});
    for (const selector of await page.evaluate(matching, selectors))
      if (!matched.has(selector)) matched.set(selector, page.url());
    for (const choice of await page.evaluate(choicesOnPage)) {
      if (!choice.url.startsWith(`${origin}/`) || avoid.test(choice.url) || kinds.has(choice.kind)) continue;
      kinds.add(choice.kind);
      waiting.push(choice);
    }
    pageCount++;
  }

  async function take({ url, formIndex, text }) {
    await page.goto(url.replace(/#.*/, ''));
    if (formIndex !== undefined)
      await Promise.all([page.waitForNavigation(), page.evaluate(sendForm, formIndex, text)]);
    await look();
  }

  try {
    if (login) {
      await page.goto(`${origin}/${login.page}`);
      for (const [field, text] of Object.entries(login.fields)) await page.type(field, text);
      await Promise.all([page.waitForNavigation(), page.keyboard.press('Enter')]);
      await look();
    }
    // A download, or a form that is not sent, leads to no page.
    for (let tries = 0; waiting.length > 0 && tries < MAX_PAGES; tries++) await take(waiting.shift()).catch(() => {});
  } finally {
    await browser.close();
  }
  return { pageCount, matched };
}
