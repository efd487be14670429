import type { Report } from '../../lib/contracts/results/report.ts';
import type { SourceFacts } from '../../lib/contracts/results/source-facts.ts';
import { hashFacts } from '../../lib/evidence/sources/hash-facts.ts';
import { NameTable } from '../../lib/evidence/sources/name-table.ts';
import { html } from './site.ts';

/** The facts of these files, without a disk. */
export function factsOf(files: Record<string, string>): SourceFacts {
  const table = new NameTable();
  for (const [file, text] of Object.entries(files)) table.add(file, text);
  return hashFacts({ files: table.files, stylesheets: [], groups: table.groups(), warnings: [], gaps: [] });
}

/** A page whose form has errors and alerts that only its server knows of. */
export const SHOP = {
  '/shop': html('<link rel=stylesheet href=shop.css><main class=cart><form method=post><input name=a></form></main>'),
  '/shop.css': '.cart{top:0} .cart ul.errors li{top:0} .alert-danger{top:0} .relic{top:0} .relic .errors{top:0}',
};

export const SHOP_SOURCES = {
  'app/form.html': '<form class=cart>\n{% if bad %}<ul class="errors"><li>No</li></ul>{% endif %}</form>',
  'app/views.py': 'SECRET_KEY = "hush-one"\ntone = f"alert-{kind}"\nlog_in("hush3", f"hush-{n}-four")',
  'app/.env': 'relic=hush-two',
  'app/old.scss': '.relic { top: 0 }',
};

export const SHOP_VERDICTS = {
  '.cart': 'used',
  '.cart ul.errors li': 'possible source app/form.html:2 name',
  '.alert-danger': 'possible source app/views.py:2 pattern',
  '.relic': 'unused',
  '.relic .errors': 'unused',
};

export function verdictsIn({ stylesheets }: Report): Record<string, string> {
  const selectors = stylesheets.flatMap(({ rules }) => rules.flatMap((rule) => rule.selectors));
  return Object.fromEntries(
    selectors.map(({ selector, status, reason, evidence }) => [
      selector,
      evidence ? `${status} ${reason} ${evidence.file}:${evidence.line} ${evidence.strength}` : status,
    ]),
  );
}
