// Sorts a page's classes: those in its markup, those that could appear, and those that its scripts name.
import type { Judgement } from '../../contracts/results/judgement.ts';
import type { Evidence } from '../../contracts/results/verdict.ts';
import { safelistedNames } from '../../css/safelist.ts';
import type { LoadedStylesheet } from '../../page/gather/stylesheets/load-stylesheet.ts';
import type { SurveyedFrames } from '../../page/gather/survey.ts';
import type { PossibleChanges } from '../../page/findings/possible-changes.ts';
import { groupHooks } from './evidence-groups.ts';

export function judgeClasses(
  frames: SurveyedFrames,
  sheets: LoadedStylesheet[],
  changes: PossibleChanges,
  safelist: string[],
): Omit<Judgement, 'stylesheets' | 'definitionUses'> {
  const counts = new Map<string, number>();
  for (const [name, count] of frames.flatMap(({ survey }) => survey.classes))
    counts.set(name, (counts.get(name) ?? 0) + count);
  const absent = [...new Set(sheets.flatMap(({ analysis }) => [...analysis.classNames]))].filter(
    (name) => !counts.has(name),
  );
  const safelisted = safelistedNames(safelist, absent);
  // In quirks mode a class matches in any case.
  const inAnyCase = new Set(
    frames.flatMap(({ survey }) => (survey.isQuirksMode ? survey.classes.map(([name]) => name.toLowerCase()) : [])),
  );
  const needsNoEvidence = (name: string): boolean => safelisted.has(name) || inAnyCase.has(name.toLowerCase());
  const possibleClasses = absent.filter(
    (name) => needsNoEvidence(name) || changes.mayAppear('class', name.toLowerCase()),
  );
  const isGuessed = (name: string): boolean =>
    !needsNoEvidence(name) &&
    (changes.withSources ?? changes.all).adds('class', name.toLowerCase())?.strength === 'guess';
  const scriptedClasses = [...counts.keys(), ...absent].filter((name) =>
    changes.evidence.scriptsName(name.toLowerCase()),
  );
  const hookEvidence = scriptedClasses.flatMap((name): [string, Evidence][] => {
    const evidence = changes.evidence.hookOf(name.toLowerCase());
    return evidence ? [[name, evidence]] : [];
  });
  return {
    classes: [...counts],
    possibleClasses,
    guessedClasses: possibleClasses.filter(isGuessed),
    scriptedClasses,
    hookClasses: hookEvidence.map(([name]) => name),
    hooks: groupHooks(hookEvidence),
  };
}
