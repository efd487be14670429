import type { PageSettings } from './page-settings.ts';

/** Why the other settings of a request rule `--explain` out, if they do. */
export function explainConflict(
  settings: Pick<PageSettings, 'explain' | 'selectors' | 'static' | 'swaps' | 'compare' | 'browsers' | 'webdriver'>,
): string | undefined {
  if (!settings.explain) return undefined;
  const trial = settings.swaps.length > 0 ? '--swap' : settings.compare === undefined ? undefined : '--compare';
  if (trial) return `A run either explains the site as it is or tries a change. Leave out --explain or ${trial}.`;
  if (settings.selectors.length === 0)
    return '--explain tells which declarations win on the matches of a selector. Name one with -s, as in -s .btn.';
  if (settings.static) return '--explain needs the page with its styles, which --static does not load. Leave out one.';
  const other = settings.browsers.find((browser) => browser !== 'chrome');
  if (other) return `--explain needs chrome, and cannot run in ${other}. Leave ${other} out.`;
  return settings.webdriver === undefined
    ? undefined
    : '--explain cannot run through WebDriver. Leave out --webdriver.';
}
