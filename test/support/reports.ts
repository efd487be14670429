// Small reports written out by hand, for the formats that are pure functions of one.
import { emptyResult, pageSchema } from '../../lib/contracts/results/page-result.ts';
import { reportSchema } from '../../lib/contracts/results/report.ts';

/** A count stands for `used`, a strength for `possible` with such evidence, and any other word for that status. */
export function verdict(outcome: number | string) {
  if (outcome === 'name' || outcome === 'pattern' || outcome === 'guess') {
    const evidence = { file: `https://a.test/js/${outcome}.js`, line: 7, text: `add(${outcome})`, strength: outcome };
    return { status: 'possible', reason: 'script', evidence, count: 0, pageCount: 0 };
  }
  return typeof outcome === 'number'
    ? { status: 'used', reason: null, count: outcome, pageCount: 1 }
    : { status: outcome, reason: outcome === 'possible' ? 'state' : null, count: 0, pageCount: 0 };
}

export function rule(selectors: Record<string, number | string>, fields = {}) {
  const judged = Object.entries(selectors).map(([selector, outcome]) => ({ selector, ...verdict(outcome) }));
  return { line: 1, column: 1, start: 0, end: 10, bytes: 10, atRules: [], selectors: judged, ...fields };
}

export function sheet(url: string | null, ...rules) {
  const bytes = rules.reduce((sum, each) => sum + each.bytes, 0);
  return { id: `id-${url}`, url, pageCount: 1, firstPage: 'https://a.test/', bytes, rules };
}

export function judgedClass(name: string, fields = {}) {
  return { name, status: 'used', count: 1, pageCount: 1, impact: 'local', styled: true, scripted: false, ...fields };
}

export function asked(selector: string, outcome: number | string, fields = {}) {
  return { selector, ...verdict(outcome), impact: typeof outcome === 'number' ? 'local' : 'none', ...fields };
}

export const page = (url: string, fields = {}) => pageSchema.parse(emptyResult(url, { status: 'ok', ...fields }));

export function report(fields: any = {}) {
  const pages = fields.pages ?? [page('https://a.test/')];
  return reportSchema.parse({
    formatVersion: 1,
    complete: true,
    gaps: [],
    warnings: [],
    auditedPageCount: pages.filter(({ status }) => status === 'ok').length,
    views: [{ browser: 'chrome', viewport: { width: 1280, height: 800 } }],
    selectors: [],
    stylesheets: [],
    classes: [],
    pages,
    ...fields,
  });
}

/** The words of a sentence or a cell. */
export const plain = (inline): string =>
  typeof inline === 'string'
    ? inline
    : Array.isArray(inline)
      ? inline.map(plain).join('')
      : (inline.text ?? plain(inline.content));
