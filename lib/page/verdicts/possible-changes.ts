// What could change on a page: what has changed before, and what its scripts and templates could do.
import type { Evidence } from '../../contracts/verdict.ts';
import type { Presence } from '../../css/names.ts';
import type { Changes, NameKind } from '../../css/relax.ts';
import { isAddedByBrowser } from '../../css/visitors.ts';
import { evidenceFrom, type PageEvidence } from '../../evidence/evidence.ts';
import { memoized } from '../../evidence/lookup.ts';
import { nameKey } from '../../evidence/markup.ts';
import { namesLostSinceServed } from '../gather/documents.ts';
import { nameOfFile } from '../gather/files.ts';
import type { SurveyedFrames } from '../gather/survey.ts';
import type { GatheredEvidence } from '../gather/evidence.ts';
import type { LoadedStylesheet } from '../gather/load-stylesheet.ts';

export interface PossibleChanges {
  /** The classes and ids that came and went. */
  pastNames: Changes<null>;
  /** Those, and all that scripts and templates could do. */
  all: Changes<Evidence | null>;
  /** Those, and all that the project's sources could do. Undefined if the run has none. */
  withSources: Changes<Evidence | null> | undefined;
  evidence: PageEvidence;
  /** Whether a class or id, in lower case, was there for a while or could be added. */
  mayAppear: Presence;
}

type Adds = Changes<Evidence>['adds'];

/** What has happened once can happen again. It needs no evidence, which null stands for. */
function pastChanges(frames: SurveyedFrames, { documentsByFrame }: GatheredEvidence): Changes<null> {
  const lostNames = documentsByFrame.flatMap(namesLostSinceServed);
  const changed = new Set([...lostNames, ...frames.flatMap(({ survey }) => survey.changedNames)]);
  const lostElements =
    lostNames.some((key) => key.startsWith('tag ')) || frames.some(({ survey }) => survey.lostElements);
  const alters: Changes<null>['adds'] = (kind, name) => (changed.has(nameKey(kind, name)) ? null : undefined);
  return {
    adds: alters,
    removes: alters,
    does: (change) => (lostElements && (change === 'reshapes' || change === 'creates') ? null : undefined),
  };
}

/** Libraries create and drop tags and attributes to test the browser, so only classes and ids count as transient. */
function namesOnly(past: Changes<null>): Changes<null> {
  const alters: Changes<null>['adds'] = (kind, name) =>
    kind === 'class' || kind === 'id' ? past.adds(kind, name) : undefined;
  return { adds: alters, removes: alters, does: () => undefined };
}

/** The names that a script could take from the page's own elements: to others, or out of a frame. */
function copiedNames(evidence: PageEvidence, { documentsByFrame }: GatheredEvidence): Adds {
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

/** The parser changes line ends, and XHTML wraps the text. */
const styleKey = (css: string): string => css.replace(/\s+|<!\[CDATA\[|\]\]>/g, '');

/** A script that builds a stylesheet knows its classes, though it may have computed them, as CSS-in-JS does. */
function builtClasses(
  [{ frame }]: SurveyedFrames,
  { sources, documentsByFrame }: GatheredEvidence,
  sheets: LoadedStylesheet[],
): Adds {
  const served = documentsByFrame.flat().filter(({ isAsServed }) => isAsServed);
  const written = new Set(served.flatMap(({ markup }) => [...markup.styles].map(styleKey)));
  const hasScripts = sources.some(({ role, clues }) => role === 'code' && !clues.isEmpty);
  const built = hasScripts ? sheets.filter(({ url, text }) => url === null && !written.has(styleKey(text))) : [];
  const names = new Set(built.flatMap(({ analysis }) => [...analysis.classNames].map((name) => name.toLowerCase())));
  const evidence = { file: nameOfFile(frame.url), line: 1, text: '(a stylesheet that a script built)' };
  return (kind, name) => (kind === 'class' && names.has(name) ? evidence : undefined);
}

function either(sources: Changes<Evidence>, page: Changes<Evidence | null>): Changes<Evidence | null> {
  return {
    adds: (kind, name) => sources.adds(kind, name) ?? page.adds(kind, name),
    removes: (kind, name) => sources.removes(kind, name) ?? page.removes(kind, name),
    does: (change) => sources.does(change) ?? page.does(change),
  };
}

export function possibleChangesOf(
  frames: SurveyedFrames,
  gathered: GatheredEvidence,
  sheets: LoadedStylesheet[] = [],
): PossibleChanges {
  const evidence = evidenceFrom(gathered.sources);
  const past = pastChanges(frames, gathered);
  const [copied, built] = [copiedNames(evidence, gathered), builtClasses(frames, gathered, sheets)];
  const any: Changes<Evidence | null> = {
    adds: (kind, name) =>
      evidence.adds(kind, name) ??
      copied(kind, name) ??
      built(kind, name) ??
      (isAddedByBrowser(kind, name) ? null : past.adds(kind, name)),
    removes: (kind, name) => evidence.removes(kind, name) ?? past.removes(kind, name),
    does: (change) => evidence.does(change) ?? past.does(change),
  };
  const withSources = gathered.projectSources && either(gathered.projectSources, any);
  const mayAppear = {
    class: memoized((name) => (withSources ?? any).adds('class', name) !== undefined),
    id: memoized((name) => (withSources ?? any).adds('id', name) !== undefined),
  };
  return {
    pastNames: namesOnly(past),
    all: any,
    withSources,
    evidence,
    mayAppear: (kind, name) => mayAppear[kind](name),
  };
}
