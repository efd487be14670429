import { DEFAULTS } from '../../contracts/request/defaults.ts';
import { ACCESS_OPTIONS } from './access-options.ts';
import { BROWSER_OPTIONS } from './browser-options.ts';
import { PAGE_OPTIONS } from './page-options.ts';
import { ALL_OPTION, FORMAT_OPTION, GATE_OPTIONS, WHOLE_SITE_OPTION } from './report-options.ts';
import { type CommandUsage, parseNumber } from './usage.ts';

export const auditUsage: CommandUsage = {
  synopsis: '[options] <url | file | folder>...',
  description: 'Find where CSS is used, and what may be changed',
  argumentCount: [0, Infinity],
  options: {
    Options: [
      {
        flag: 'selector',
        letter: 's',
        key: 'selectors',
        value: 'SEL',
        repeatable: true,
        help: 'count and outline its matches. With none, audit every stylesheet',
      },
      { flag: 'explain', key: 'explain', help: 'with -s: which declarations win, lose or do nothing' },
      { flag: 'static', key: 'static', help: 'with -s: count in the served HTML, and run no scripts' },
      {
        flag: 'swap',
        key: 'swaps',
        value: '[OLD=]NEW',
        repeatable: true,
        help: 'show what changes with this CSS file or folder, or Sass or Less entry',
      },
      {
        flag: 'compare',
        key: 'compare',
        value: 'FOLDER|URL',
        help: 'show what looks different in this other build or deployment',
      },
      { flag: 'watch', key: 'watch', help: 'with --swap or --compare: run again after each save' },
      { flag: 'path', letter: 'p', key: 'path', value: 'DIR', help: 'store the run, its reports and screenshots here' },
      FORMAT_OPTION,
      ALL_OPTION,
      { flag: 'config', key: 'config', value: 'FILE', help: 'read settings from this JSON file. Flags win' },
      { flag: 'no-screenshots', key: 'screenshots', help: 'take no screenshots, which is faster' },
      { flag: 'no-cache', key: 'cache', help: 'do not use the disk cache of analyses' },
      { flag: 'remote', key: 'remote', value: 'URL', help: 'let the check-css service there do the audit' },
      { flag: 'resume', key: 'resume', help: 'continue the run in --path' },
      {
        flag: 'concurrency',
        key: 'concurrency',
        value: 'N',
        parse: parseNumber,
        help: `pages at once (default: ${DEFAULTS.concurrency})`,
      },
      {
        flag: 'retries',
        key: 'retries',
        value: 'N',
        parse: parseNumber,
        help: `retries of a page after a transient failure (default: ${DEFAULTS.retries})`,
      },
    ],
    'Finding pages': PAGE_OPTIONS,
    Verdicts: [
      {
        flag: 'source',
        key: 'sources',
        value: 'DIR|GLOB',
        repeatable: true,
        help: "the project's templates and code, as evidence",
      },
      WHOLE_SITE_OPTION,
      {
        flag: 'css',
        key: 'css',
        value: 'FILE|URL',
        repeatable: true,
        help: 'without -s: also check this stylesheet on every page',
      },
      {
        flag: 'safelist',
        key: 'safelist',
        value: 'PATTERN',
        repeatable: true,
        help: 'a name to keep: menu, js-*, /regex/ or [data-theme]',
      },
      {
        flag: 'ignore-evidence',
        key: 'ignoreEvidence',
        value: 'PATTERN',
        repeatable: true,
        help: 'do not count this script, source file or FILE:LINE as using CSS',
      },
      {
        flag: 'local-share',
        key: 'localShare',
        value: 'N',
        parse: parseNumber,
        help: `CSS on at most this fraction of pages is local (default: ${DEFAULTS.localShare})`,
      },
      {
        flag: 'critical-share',
        key: 'criticalShare',
        value: 'N',
        parse: parseNumber,
        help: `CSS on at least this fraction of pages is critical (default: ${DEFAULTS.criticalShare})`,
      },
    ],
    Gates: GATE_OPTIONS,
    Browsers: BROWSER_OPTIONS,
    'Authentication and network': ACCESS_OPTIONS,
  },
  examples: [
    'check-css -s .btn -p out https://example.com/a https://example.com/b',
    'check-css -s input -s "nav a" -b chrome -b firefox index.html',
    'check-css dist',
    'check-css --swap css/app.css --sitemap https://example.com -p out',
    'check-css --swap scss/main.scss --watch dist',
    'check-css old --compare new --fail-on change',
    'check-css --crawl --exclude "/archive/*" example.com',
  ],
};
