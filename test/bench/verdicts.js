// Holds the verdicts on real sites against the rules that Chromium applies while each site is clicked through.
// Usage: npm run bench verdicts [SITE...]
import { audit } from '../../dist/lib/index.js';
import { appliedRules } from './support/applied-rules.js';
import { serveSite, SITES } from './support/sites.js';

const asked = process.argv.slice(2);
const rows = {};
for (const [name, site] of Object.entries(SITES).filter(([key]) => asked.length === 0 || asked.includes(key))) {
  const { origin, urls, close } = await serveSite(site);
  const report = await audit({ urls });
  const { atLoad, inUse } = await appliedRules(urls);
  close();

  const rules = report.stylesheets
    .filter(({ url }) => url !== null)
    .flatMap(({ url, rules: own }) => own.map((rule) => ({ ...rule, key: `${url} ${rule.start}` })));
  const unused = rules.filter(({ selectors }) => selectors.every(({ status }) => status === 'unused'));
  const wrong = unused.filter(({ key }) => inUse.has(key));
  for (const { key, selectors } of wrong)
    console.log(`wrongly unused: ${key.replace(origin, '')} ${selectors[0].selector}`);
  rows[name] = {
    pages: report.auditedPageCount,
    rules: rules.length,
    'applied at load': rules.filter(({ key }) => atLoad.has(key)).length,
    'only in use': rules.filter(({ key }) => inUse.has(key) && !atLoad.has(key)).length,
    unused: unused.length,
    wrongly: wrong.length,
  };
  if (wrong.length > 0) process.exitCode = 1;
}
console.table(rows);
