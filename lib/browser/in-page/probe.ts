// The probe: our functions that run inside a page. It starts with each document, in a script world of its own.
import { activity, activityAtRest, ignoredFetches, nextFrame } from './activity.ts';
import { blank, shownTexts, unblank } from './blanking.ts';
import { fingerprint } from './fingerprint.ts';
import { fontFamilies } from './font-families.ts';
import { missingGlyphs } from './glyphs.ts';
import { identity } from './identity.ts';
import { botWallSigns } from './bot-wall-signs.ts';
import { pinScrollReveals, unpinScrollReveals } from './scroll-reveals.ts';
import { leave } from './leave.ts';
import { links } from './links.ts';
import { frameElements, markChanged, markClassed, markMatches, measure, revealFrame, revealMark } from './marks.ts';
import { findMatches, invalidSelectors } from './matches.ts';
import { allMatch, countMatches } from './queries.ts';
import { ask } from './hook-channel.ts';
import { areRespellings } from './respellings.ts';
import { restoreStorage, unrestoredStorage } from './restore-storage.ts';
import { findScrollers, scrollBack, scrollStep } from './scrolling.ts';
import { openServed } from './served-document.ts';
import { compareStyles } from './style-differences.ts';
import { findOwners, loadCopies, loadFonts, removeCopies, showCopies } from './stylesheet-copies.ts';
import { findStylesheets, rulesAddedTo } from './stylesheets.ts';
import { renderedMarkup, survey } from './survey.ts';
import { aim, chooseOption, hasMatch, loginForm, selectTargetText, webStorage } from './step-targets.ts';
import { possibleHosts, rememberClosedRoot } from './trees.ts';
import { forcedElements, pickForced, rulesSharingElements, watchRules } from './watched-rules.ts';

const probe = {
  callEach,
  ask,
  activity,
  activityAtRest,
  ignoredFetches,
  nextFrame,
  findScrollers,
  scrollStep,
  scrollBack,
  identity,
  leave,
  openServed,
  links,
  fingerprint,
  invalidSelectors,
  findMatches,
  survey,
  renderedMarkup,
  findStylesheets,
  rulesAddedTo,
  countMatches,
  allMatch,
  markMatches,
  markClassed,
  missingGlyphs,
  measure,
  pinScrollReveals,
  unpinScrollReveals,
  revealMark,
  revealFrame,
  hasMatch,
  aim,
  selectTargetText,
  chooseOption,
  loginForm,
  botWallSigns,
  webStorage,
  restoreStorage,
  unrestoredStorage,
  findOwners,
  loadCopies,
  showCopies,
  loadFonts,
  removeCopies,
  areRespellings,
  watchRules,
  rulesSharingElements,
  pickForced,
  compareStyles,
  fontFamilies,
  markChanged,
  shownTexts,
  blank,
  unblank,
};
export type Probe = typeof probe;

/** Takes the arguments as a JSON list, and gives the result in one. */
async function call(name: keyof Probe, args: string): Promise<string> {
  return JSON.stringify(await callEach([[name, JSON.parse(args) as unknown[]]]));
}

/** JSON has turned each undefined argument into null. */
async function callEach(calls: [name: string, args: unknown[]][]): Promise<unknown[]> {
  const results: unknown[] = [];
  for (const [name, args] of calls) {
    const values = args.map((arg) => arg ?? undefined);
    results.push(await Reflect.apply(probe[name as keyof Probe], undefined, values));
  }
  return results;
}

// All but `call` take or give DOM nodes, which only an engine can carry.
const value = { call, forcedElements, frameElements, possibleHosts, rememberClosedRoot };
if (!('checkCssProbe' in globalThis)) Object.defineProperty(globalThis, 'checkCssProbe', { value });
