// What no page can decide alone is decided here, once the findings of all pages are merged.
import { otherPages } from './other-pages.ts';
import type { MergedSelector, Pass, Site } from './pass.ts';
import { recordedScripts } from './recorded-scripts.ts';
import { stylesheetVersions } from './stylesheet-versions.ts';
import { unexplainedClasses } from './unexplained-classes.ts';
import { unaudited } from './unaudited.ts';

/** In order. A pass may only make a selector more alive. */
const PASSES: Pass[] = [otherPages, recordedScripts, unexplainedClasses, stylesheetVersions, unaudited];

/** The same selectors, in the same order, with their final verdicts. */
export function afterPasses<Selector extends MergedSelector>(merged: Selector[], site: Site): Selector[] {
  return PASSES.reduce((selectors, pass) => {
    const verdictOf = pass(site, selectors);
    return selectors.map((selector) => ({ ...selector, verdict: verdictOf(selector) }));
  }, merged);
}
