// Audits a few public pages of real PHP apps, with and without their sources, and holds the verdicts against what
// matches while a visitor logs in and uses the whole app.
// Usage: npm run bench server-apps [APP...]
import { audit } from '../../dist/lib/index.js';
import { exploreApp } from './support/explore-app.js';
import { APPS, serveApp } from './support/php-apps.js';

const rulesOf = ({ stylesheets }) => stylesheets.flatMap(({ rules }) => rules.map(({ selectors }) => selectors));
const unusedIn = (report) => rulesOf(report).filter((rule) => rule.every(({ status }) => status === 'unused'));
const unusedSelectors = (report) =>
  rulesOf(report).flatMap((rule) => rule.flatMap(({ status, selector }) => (status === 'unused' ? [selector] : [])));

const asked = process.argv.slice(2);
const rows = {};
for (const [name, app] of Object.entries(APPS).filter(([key]) => asked.length === 0 || asked.includes(key))) {
  const { origin, sources, close } = await serveApp(app);
  try {
    const urls = app.pages.map((page) => `${origin}/${page}`);
    const [alone, sourced] = [await audit({ urls, wholeSite: true }), await audit({ urls, sources })];
    const { pageCount, matched } = await exploreApp(origin, app, [...new Set(unusedSelectors(alone))]);
    const wrongIn = (report) => unusedIn(report).filter((rule) => rule.some(({ selector }) => matched.has(selector)));
    for (const selector of unusedSelectors(sourced).filter((each) => matched.has(each))) {
      console.log(`wrongly unused: ${selector} on ${matched.get(selector).replace(origin, name)}`);
      process.exitCode = 1;
    }
    rows[name] = {
      'pages audited': sourced.auditedPageCount,
      'pages used': pageCount,
      files: sourced.sourceFileCount,
      rules: rulesOf(sourced).length,
      'unused without sources': unusedIn(alone).length,
      'wrongly without': wrongIn(alone).length,
      'unused with': unusedIn(sourced).length,
      'wrongly with': wrongIn(sourced).length,
    };
  } finally {
    close();
  }
}
console.table(rows);
