import { BROWSERS, DEFAULTS, FORMATS } from '../../contracts/defaults.ts';
import { GATE_OPTIONS } from './gates.ts';
import { PAGE_OPTIONS } from './page-options.ts';
import { type CommandUsage, type OptionUsage, parseNumber } from './usage.ts';

function parseViewport(text: string): string {
  if (/^\s*\d+\s*[x×]\s*\d+\s*$/i.test(text)) return text;
  throw new Error(`must be a width and a height such as 375x700, not "${text}"`);
}

/** The value is a secret, so no message repeats it. */
function pairParser(separator: string, example: string): (text: string) => [string, string] {
  return (text) => {
    const at = text.indexOf(separator);
    if (at < 1) throw new Error(`must be written like ${example}`);
    return [text.slice(0, at).trim(), text.slice(at + 1).trim()];
  };
}

function parseBasicAuth(text: string): object {
  const at = text.indexOf(':');
  if (at < 0) throw new Error('must be written like user:password');
  return { username: text.slice(0, at), password: text.slice(at + 1) };
}

/** Cookies copied from a browser's request come several to a line. */
function parseCookies(text: string): [string, string][] {
  return text.replace(/;\s*$/, '').split(';').map(pairParser('=', 'name=value'));
}

export const FORMAT_OPTION: OptionUsage = {
  flag: 'format',
  letter: 'f',
  key: 'format',
  value: 'NAME',
  help: `${FORMATS.join(', ')} (default: text)`,
};

export const ACCESS_OPTIONS: OptionUsage[] = [
  {
    flag: 'header',
    key: 'headers',
    value: "'K: V'",
    repeatable: true,
    parse: pairParser(':', "'Name: value'"),
    collect: (pairs) => Object.fromEntries(pairs as [string, string][]),
    help: "a request header, for the pages' own origin only",
  },
  {
    flag: 'cookie',
    key: 'cookies',
    value: 'K=V',
    repeatable: true,
    parse: parseCookies,
    collect: (lists) => Object.fromEntries(lists.flat() as [string, string][]),
    help: "a cookie, for the pages' own origin only",
  },
  {
    flag: 'basic-auth',
    key: 'basicAuth',
    value: 'USER:PASSWORD',
    parse: parseBasicAuth,
    help: 'HTTP basic authentication',
  },
  { flag: 'storage-state', key: 'storageState', value: 'FILE', help: 'cookies and storage, as Playwright saves them' },
  { flag: 'user-agent', key: 'userAgent', value: 'TEXT', help: 'the User-Agent header' },
  { flag: 'proxy', key: 'proxy', value: 'URL', help: 'an upstream proxy' },
  { flag: 'insecure', key: 'insecure', help: 'accept a self-signed certificate' },
];

export const BROWSER_OPTIONS: OptionUsage[] = [
  {
    flag: 'browser',
    letter: 'b',
    key: 'browsers',
    value: 'NAME',
    repeatable: true,
    parse: (text) => text.toLowerCase(),
    help: `${BROWSERS.join(', ')} (default: ${DEFAULTS.browser})`,
  },
  {
    flag: 'viewport',
    key: 'viewports',
    value: 'WxH',
    repeatable: true,
    parse: parseViewport,
    help: `window size (default: ${DEFAULTS.viewport.width}x${DEFAULTS.viewport.height})`,
  },
  { flag: 'color-scheme', key: 'colorScheme', value: 'NAME', help: 'light or dark (default: light)' },
  {
    flag: 'timeout',
    key: 'timeoutSeconds',
    value: 'SECONDS',
    parse: parseNumber,
    help: `for one page (default: ${DEFAULTS.timeoutSeconds})`,
  },
  { flag: 'wait-for', key: 'waitFor', value: 'SEL', help: 'count a page only once this matches' },
  { flag: 'chrome-path', key: 'chromePath', value: 'FILE', help: 'the Chrome, Chromium or Edge to use' },
  { flag: 'firefox-path', key: 'firefoxPath', value: 'FILE', help: 'the Firefox to use' },
  { flag: 'connect', key: 'connect', value: 'URL', help: 'use a running Chrome, by its debugging address' },
  { flag: 'webdriver', key: 'webdriver', value: 'URL', help: 'use a Selenium Grid or another remote driver' },
  { flag: 'no-sandbox', key: 'sandbox', help: "turn Chrome's sandbox off, where the system forbids it" },
];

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
        help: 'count and outline it. With none, audit every stylesheet',
      },
      { flag: 'path', letter: 'p', key: 'path', value: 'DIR', help: 'keep the reports and screenshots here' },
      FORMAT_OPTION,
      { flag: 'config', key: 'config', value: 'FILE', help: 'read settings from this JSON file. Flags win' },
      { flag: 'no-screenshots', key: 'screenshots', help: 'keep the run without pictures, which is faster' },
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
        help: `further tries after a passing fault (default: ${DEFAULTS.retries})`,
      },
    ],
    'Finding pages': PAGE_OPTIONS,
    Verdicts: [
      {
        flag: 'css',
        key: 'css',
        value: 'FILE|URL',
        repeatable: true,
        help: 'also judge this stylesheet, against every page',
      },
      {
        flag: 'safelist',
        key: 'safelist',
        value: 'PATTERN',
        repeatable: true,
        help: 'a class or id to keep: a name, js-* or /regex/',
      },
      {
        flag: 'local-share',
        key: 'localShare',
        value: 'N',
        parse: parseNumber,
        help: `on at most this share of pages is local (default: ${DEFAULTS.localShare})`,
      },
      {
        flag: 'critical-share',
        key: 'criticalShare',
        value: 'N',
        parse: parseNumber,
        help: `on at least this share is critical (default: ${DEFAULTS.criticalShare})`,
      },
    ],
    Gates: GATE_OPTIONS,
    Browsers: BROWSER_OPTIONS,
    'Getting in': ACCESS_OPTIONS,
  },
  examples: [
    'check-css -s .btn -p out https://example.com/a https://example.com/b',
    "check-css -s input -s 'nav a' -b chrome -b firefox index.html",
    'check-css dist',
    "check-css --crawl --exclude '/archive/*' example.com",
  ],
};
