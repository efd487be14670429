// The probe: our functions that run inside a page. It starts with each document, in a script world of its own.
import { activity, activityAtRest, ignoredFetches, nextFrame } from './loading/activity.ts';
import { blank, shownTexts, unblank } from './pictures/blanking.ts';
import { fingerprint } from './crawling/fingerprint.ts';
import { missingGlyphs } from './pictures/glyphs.ts';
import { forms } from './crawling/forms.ts';
import { identity } from './crawling/identity.ts';
import { botWallSigns } from './loading/bot-wall-signs.ts';
import { pinScrollReveals, unpinScrollReveals } from './pictures/scroll-reveals.ts';
import { leave } from './loading/leave.ts';
import { pageState } from './loading/page-state.ts';
import { links } from './crawling/links.ts';
import { frameElements, frameEntrances } from './dom/frame-elements.ts';
import { measure, revealFrame, revealMark } from './pictures/marks.ts';
import { allMatch, countMatches, invalidSelectors } from './matching/queries.ts';
import { ask } from './hook-channel.ts';
import { restoreStorage, unrestoredStorage } from './steps/restore-storage.ts';
import { findScrollers, scrollBack, scrollStep } from './loading/scrolling.ts';
import { openServed } from './loading/served-document.ts';
import { asConstructed, findStylesheets, rulesAddedTo } from './matching/stylesheets.ts';
import { renderedMarkup, survey } from './matching/survey.ts';
import { aim, chooseOption, hasMatch, loginForm, selectTargetText, webStorage } from './steps/step-targets.ts';
import { possibleHosts, rememberClosedRoot } from './dom/trees.ts';
import { buildState, finishState, layOut } from './recorded/rebuild.ts';
import { forcedElements } from './forced-elements.ts';

const SHARED_CALLS = {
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
  forms,
  leave,
  pageState,
  openServed,
  buildState,
  finishState,
  layOut,
  links,
  fingerprint,
  invalidSelectors,
  survey,
  renderedMarkup,
  findStylesheets,
  asConstructed,
  rulesAddedTo,
  countMatches,
  allMatch,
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
  shownTexts,
  blank,
  unblank,
};
type SharedCalls = typeof SHARED_CALLS;

/** All that `frame.call` can run. Each job's `in-page/calls.ts` adds its own. */
export interface Probe extends SharedCalls {}

let probe: Probe;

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

export function startProbe(callsOfJobs: Omit<Probe, keyof SharedCalls>): void {
  probe = { ...SHARED_CALLS, ...callsOfJobs };
  // All but `call` take or give DOM nodes, which only an engine can carry.
  const value = { call, forcedElements, frameElements, frameEntrances, possibleHosts, rememberClosedRoot };
  if (!('checkCssProbe' in globalThis)) Object.defineProperty(globalThis, 'checkCssProbe', { value });
}
