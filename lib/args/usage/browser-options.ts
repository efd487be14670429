import { BROWSERS, DEFAULTS } from '../../contracts/request/defaults.ts';
import { spellViewport, WRITTEN_VIEWPORT } from '../../text/viewport.ts';
import { type OptionUsage, parseNumber } from './usage.ts';

function parseViewport(text: string): string {
  if (WRITTEN_VIEWPORT.test(text)) return text;
  throw new Error(`must be a width and a height such as 375x700, not "${text}"`);
}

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
    help: `viewport size (default: ${spellViewport(DEFAULTS.viewport)})`,
  },
  { flag: 'color-scheme', key: 'colorScheme', value: 'NAME', help: 'light or dark (default: light)' },
  {
    flag: 'timeout',
    key: 'timeoutSeconds',
    value: 'SECONDS',
    parse: parseNumber,
    help: `for one page (default: ${DEFAULTS.timeoutSeconds})`,
  },
  { flag: 'wait-for', key: 'waitFor', value: 'SEL', help: 'audit a page only once this matches' },
  { flag: 'chrome-path', key: 'chromePath', value: 'FILE', help: 'the Chrome, Chromium or Edge to use' },
  { flag: 'firefox-path', key: 'firefoxPath', value: 'FILE', help: 'the Firefox to use' },
  { flag: 'connect', key: 'connect', value: 'URL', help: 'use a running Chrome, by its debugging address' },
  { flag: 'webdriver', key: 'webdriver', value: 'URL', help: 'use a Selenium Grid or another remote driver' },
  { flag: 'no-sandbox', key: 'sandbox', help: "turn Chrome's sandbox off, where the system forbids it" },
];
