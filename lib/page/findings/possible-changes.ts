// What could change on a page: what has changed before, and what its scripts and templates could do.
import type { Evidence } from '../../contracts/results/verdict.ts';
import { nameKey, type Presence } from '../../css/names.ts';
import { type Cause, type Changes, GIVEN, type NameKind, type PageChange } from '../../css/relax.ts';
import { isAddedByBrowser } from '../../css/visitors.ts';
import { type FactIndex, stronger } from '../../evidence/fact-index.ts';
import { memoized } from '../../collections/maps.ts';
import { namesLostSinceServed } from '../gather/evidence/documents.ts';
import { nameOfFile } from '../gather/files/files.ts';
import type { SurveyedFrames } from '../gather/survey.ts';
import type { GatheredEvidence } from '../gather/evidence/evidence.ts';
import type { LoadedStylesheet } from '../gather/stylesheets/load-stylesheet.ts';
import type { ChangesByCause } from '../../verdicts/reason-order.ts';

export interface PossibleChanges extends ChangesByCause {
  evidence: FactIndex;
  /** Whether a class or id, in lower case, was there for a while or could be added. */
  mayAppear: Presence;
}

type Adds = Changes<Evidence>['adds'];

/** What has happened once can happen again. */
function pastChanges(frames: SurveyedFrames, { documentsByFrame }: GatheredEvidence): Changes {
  const lostNames = documentsByFrame.flatMap(namesLostSinceServed);
  const changed = new Set([...lostNames, ...frames.flatMap(({ survey }) => survey.changedNames)]);
  const lostElements =
    lostNames.some((key) => key.startsWith('tag ')) || frames.some(({ survey }) => survey.lostElements);
  const alters: Changes['adds'] = (kind, name) => (changed.has(nameKey(kind, name)) ? GIVEN : undefined);
  return {
    adds: alters,
    removes: alters,
    does: (change) => (lostElements && (change === 'reshapes' || change === 'creates') ? GIVEN : undefined),
  };
}

/** Libraries create and drop tags and attributes to test the browser, so only classes and ids count as transient. */
function namesOnly(past: Changes): Changes {
  const alters: Changes['adds'] = (kind, name) =>
    kind === 'class' || kind === 'id' ? past.adds(kind, name) : undefined;
  return { adds: alters, removes: alters, does: () => undefined };
}

/** The names that a script could take from the page's own elements: to others, or out of a frame. */
function copiedNames({ index: evidence, documentsByFrame }: GatheredEvidence): Adds {
  const [all, framed] = [documentsByFrame.flat(), documentsByFrame.slice(1).flat()];
  const [attributes, moves] = [evidence.does('copies-attributes'), evidence.does('moves')];
  const copiers: Partial<Record<NameKind, Evidence>> = {
    class: evidence.does('copies-classes') ?? attributes,
    id: attributes,
    attribute: attributes,
  };
  return (kind, name) => {
    const isIn = (documents: typeof all): boolean =>
      documents.some(({ markup }) => markup.nameCounts.has(nameKey(kind, name)));
    if (copiers[kind] && isIn(all)) return copiers[kind];
    return moves && isIn(framed) ? moves : undefined;
  };
}

/** A map of a CSS module that is handed on keeps all its classes, unless the sources show which are read. */
function exportedNames({ index, projectSources }: GatheredEvidence): Adds {
  return (kind, name) =>
    kind === 'tag' ? undefined : index.exports(name, (...map) => projectSources?.showsReadsOf(name, ...map) === true);
}

/** The parser changes line ends, and XHTML wraps the text. */
const styleKey = (css: string): string => css.replace(/\s+|<!\[CDATA\[|\]\]>/g, '');

/** A script may have computed the classes of a stylesheet that it built, as CSS-in-JS does, unless it holds that text. */
function builtClasses(
  [{ frame }]: SurveyedFrames,
  { index, hasScripts, documentsByFrame }: GatheredEvidence,
  sheets: LoadedStylesheet[],
): Adds {
  const served = documentsByFrame.flat().filter(({ isAsServed }) => isAsServed);
  const written = new Set(served.flatMap(({ markup }) => [...markup.styles].map(styleKey)));
  const built = hasScripts ? sheets.filter(({ url, text }) => url === null && !written.has(styleKey(text))) : [];
  const names = new Set(built.flatMap(({ analysis }) => [...analysis.classNames].map((name) => name.toLowerCase())));
  const evidence: Evidence = {
    file: nameOfFile(frame.url),
    line: 1,
    text: '(a stylesheet that a script built)',
    strength: 'guess',
  };
  return (kind, name) => (kind === 'class' && names.has(name) && !index.styles(name) ? evidence : undefined);
}

/** What has happened before counts for more than a pattern or a guess, but a name that is spelled out explains more. */
function combined(evidences: Partial<Changes<Evidence>>[], given: Changes): Changes {
  function best(ask: <Known extends Cause>(changes: Partial<Changes<Known>>) => Known | undefined): Cause | undefined {
    let evidence: Evidence | undefined;
    for (const changes of evidences) evidence = stronger(evidence, ask(changes));
    return evidence?.strength === 'name' ? evidence : (ask(given) ?? evidence);
  }
  return {
    adds: (kind, name) => best((changes) => changes.adds?.(kind, name)),
    removes: (kind, name) => best((changes) => changes.removes?.(kind, name)),
    does: (change) => best((changes) => changes.does?.(change)),
  };
}

/** Thousands of selectors ask about the same few names, once for each reason. */
function remembered(changes: Changes): Changes {
  const byKind = (ask: Changes['adds']): Changes['adds'] => {
    const askers = memoized((kind) => memoized((name) => ask(kind as NameKind, name)));
    return (kind, name) => askers(kind)(name);
  };
  return {
    adds: byKind(changes.adds),
    removes: byKind(changes.removes),
    does: memoized((change) => changes.does(change as PageChange)),
  };
}

export function possibleChangesOf(
  frames: SurveyedFrames,
  gathered: GatheredEvidence,
  sheets: LoadedStylesheet[] = [],
): PossibleChanges {
  const { index: evidence, projectSources } = gathered;
  const past = pastChanges(frames, gathered);
  const given: Changes = {
    ...past,
    adds: (kind, name) => (isAddedByBrowser(kind, name) ? GIVEN : past.adds(kind, name)),
  };
  const ofPage = [
    evidence,
    { adds: exportedNames(gathered) },
    { adds: copiedNames(gathered) },
    { adds: builtClasses(frames, gathered, sheets) },
  ];
  const all = remembered(combined(ofPage, given));
  const withSources = projectSources && remembered(combined([projectSources, ...ofPage], given));
  return {
    pastNames: namesOnly(past),
    all,
    withSources,
    evidence,
    mayAppear: (kind, name) => (withSources ?? all).adds(kind, name) !== undefined,
  };
}
