// Lists the names that a page has, for the passes that decide once results are merged.
import type { PageNames } from '../../contracts/results/page-names.ts';
import { nameKey, namesIn } from '../../css/names.ts';
import type { Resolved, Unresolved } from '../../css/resolve.ts';
import type { Artifact, RunCache } from '../../cache/run-cache.ts';
import type { GatheredEvidence } from '../gather/evidence/evidence.ts';
import type { SurveyedFrames } from '../gather/survey.ts';
import { mergePageNames } from '../../verdicts/merge-page-names.ts';
import type { PossibleChanges } from './possible-changes.ts';

type SelectorList = (Resolved | Unresolved)[];

const LIST_NAMES: Artifact<ReturnType<typeof namesIn>> = { name: 'names-in-selectors' };

/** Most pages have the same stylesheets, so each one's names are listed once. */
function neededNames(lists: SelectorList[], cache: RunCache): ReturnType<typeof namesIn> {
  return new Map(lists.flatMap((list) => [...cache.derive(LIST_NAMES, list, () => namesIn(list))]));
}

/**
 * A page that takes in markup, or whose scripts may meet recorded markup, also lists what its scripts could add of the names in its selectors. With `onlyNeeded`, no
 * name is listed that the selectors lack: that is for `-s`, where all pages know all selectors.
 */
export function pageNamesOf(
  frames: SurveyedFrames,
  { documentsByFrame, projectSources, scripts }: GatheredEvidence,
  { evidence, all, withSources = all }: PossibleChanges,
  selectorLists: SelectorList[],
  cache: RunCache,
  { onlyNeeded = false } = {},
): PageNames {
  const takesInPages = evidence.does('takes-in-pages') !== undefined;
  const listsAdded = takesInPages || scripts?.readScripts !== undefined;
  const needed = listsAdded || onlyNeeded ? neededNames(selectorLists, cache) : undefined;
  const present = [
    ...documentsByFrame.flat().flatMap(({ markup }) => [...markup.nameCounts.keys()]),
    ...frames.flatMap(({ survey }) => survey.classes.map(([name]) => nameKey('class', name))),
  ];
  const names = onlyNeeded ? present.filter((key) => needed?.has(key)) : present;
  const guessedNames: string[] = [];
  for (const [key, { kind, name }] of listsAdded && needed ? needed : []) {
    const cause = withSources.adds(kind, name);
    if (cause) (cause.strength === 'guess' ? guessedNames : names).push(key);
  }
  // A judgement of whole stylesheets lists all classes by itself.
  const unexplainedClasses = (onlyNeeded && projectSources ? frames : [])
    .flatMap(({ survey }) => survey.classes.map(([name]) => name))
    .filter((name) => !evidence.scriptsName(name.toLowerCase()) && !projectSources?.adds('class', name.toLowerCase()));
  return mergePageNames([
    { ...(takesInPages && { takesInPages }), names, guessedNames, unexplainedClasses, ...scripts },
  ]);
}
