// Counts each selector on one page, and says of one without a match whether it could come to match.
import type { PageRequest } from '../../contracts/request/page-request.ts';
import { NOT_IN_SERVED_HTML } from '../../contracts/request/static.ts';
import type { Notice } from '../../contracts/results/notice.ts';
import type { Matches, PageResult } from '../../contracts/results/page-result.ts';
import { type Finding, NOT_JUDGED } from '../../contracts/results/verdict.ts';
import { classesOfList, withBuiltNames } from '../../css/written-names.ts';
import type { GatherContext } from '../../page/gather/context.ts';
import { surveyFrames } from '../../page/gather/survey.ts';
import type { Inspection, PageInvocation } from '../../page/inspection.ts';
import type { Snapshot, SnapshotPart, ViewSnapshots } from '../../page/snapshot.ts';
import { strongerFinding } from '../../verdicts/stronger-finding.ts';
import { type Gathered, gathering } from '../../page/gather/gathered.ts';
import type { EvidenceSettings } from '../../page/gather/evidence/evidence.ts';
import { checkEvidence, checkStates, findingsOf, type ListChecks, needsEvidence } from './judge-unmatched.ts';
import { addBuiltNames, builtNamesIn } from './built-names.ts';
import { gatherMatches } from './matches.ts';
import { auditServed, type StaticSettings } from './static/audit-served.ts';
import { storeMatchPictures } from './store-pictures.ts';

type JudgeSettings = EvidenceSettings & Pick<PageRequest, 'safelist'>;
type CountSettings = JudgeSettings & Pick<PageRequest, 'selectors' | 'static' | 'countsOnly' | 'css'>;

const CSS_IGNORED: Notice = {
  code: 'css-ignored',
  message: 'The stylesheets given with --css were not judged, since selectors were asked. Leave out -s to judge them.',
};

type Judged = Pick<PageResult, 'findings' | 'pageNames'> & { builtNames?: string[] };

function judge(unmatched: Matches[], settings: JudgeSettings, context: GatherContext): Promise<Gathered<Judged>> {
  return gathering(async (notes) => {
    const { safelist } = settings;
    const frames = await notes.take(surveyFrames(context.page));
    const checkStatesOf = (all: Matches[]): Promise<ListChecks> =>
      checkStates(
        all.map(({ selector, builtNames }) => withBuiltNames(selector, builtNames)),
        frames,
      );
    const stateChecks = await checkStatesOf(unmatched);
    // Reading scripts is the costly part, and a state such as `:hover` often explains a selector without them.
    if (!needsEvidence(stateChecks)) return { findings: findingsOf(stateChecks, safelist) };
    const { gatherEvidence } = await import('../../page/gather/evidence/evidence.ts');
    const { styledClasses } = await import('./styled-classes.ts');
    const evidence = await notes.take(gatherEvidence(frames, settings, context));
    const namesClasses = unmatched.some(({ selector }) => classesOfList(selector).length > 0);
    const styled = namesClasses ? await styledClasses(frames, evidence, context) : [];
    const widened = unmatched.map((found) => addBuiltNames(found, styled));
    const builtNames = builtNamesIn(widened);
    const checks = builtNames.length > 0 ? await checkStatesOf(widened) : stateChecks;
    const pageNames = await checkEvidence(checks, frames, evidence, context.cache);
    const found = findingsOf(checks, safelist);
    const { gatherOriginals } = await import('../../page/gather/evidence/script-maps.ts');
    const quotes = found.flatMap((finding) => finding.evidence ?? []);
    const withOriginal = await gatherOriginals(quotes, evidence.scriptFiles, context);
    const findings = found.map((each) => (each.evidence ? { ...each, evidence: withOriginal(each.evidence) } : each));
    return { findings, pageNames, builtNames };
  });
}

function countSelectors(settings: CountSettings, context: GatherContext): Promise<Gathered<SnapshotPart>> {
  return gathering(async (notes) => {
    if (settings.css.length > 0) notes.warn(CSS_IGNORED);
    const { counts, matches } = await gatherMatches(context.page, settings.selectors);
    const unmatched = matches.filter((_, index) => counts[index] === 0);
    // With `--static` the page is loaded only for its pictures.
    const standIn = settings.static ? NOT_IN_SERVED_HTML : NOT_JUDGED;
    const isJudged = unmatched.length > 0 && !settings.static && !settings.countsOnly;
    const {
      findings: judged,
      builtNames = [],
      ...names
    } = isJudged ? await notes.take(judge(unmatched, settings, context)) : { findings: [] };
    const findings = counts.map((count): Finding =>
      count > 0 ? { status: 'used', count } : (judged.shift() ?? standIn),
    );
    return { findings, matches: matches.map((found) => addBuiltNames(found, builtNames)), ...names };
  });
}

function strongestFindings(snapshots: Snapshot[]): Finding[] {
  return snapshots
    .map(({ findings = [] }) => findings)
    .reduce((best, next) => best.map((finding, index) => strongerFinding(finding, next[index] ?? finding)));
}

/** Each selector counts its highest figure, once. */
function combineCounts(views: ViewSnapshots[], selectors: string[]): Partial<PageResult> {
  const all = views.flatMap(({ snapshots }) => snapshots);
  const countsOf = (findings: Finding[]): PageResult['counts'] =>
    Object.fromEntries(selectors.map((selector, index) => [selector, findings[index]?.count ?? 0]));
  const strongest = strongestFindings(all);
  // The page itself comes before its recorded states.
  const ordered = all.toSorted((a, b) => Number(a.reachedIn !== undefined) - Number(b.reachedIn !== undefined));
  const firstWith = (index: number, fits: (count: number) => boolean): Snapshot | undefined =>
    ordered.find(({ findings }) => fits(findings?.[index]?.count ?? 0));
  const findings = strongest.map((finding, index) => {
    const reachedIn = firstWith(index, (count) => count > 0)?.reachedIn;
    return reachedIn ? { ...finding, reachedIn } : finding;
  });
  const builtNames = builtNamesIn(all.flatMap(({ matches = [] }) => matches));
  return {
    counts: countsOf(findings),
    views: views.map(({ view, snapshots }) => ({ ...view, counts: countsOf(strongestFindings(snapshots)) })),
    findings,
    matches: findings
      .flatMap(({ count }, index) => {
        const { matches, reachedIn } = firstWith(index, (own) => own === count) ?? {};
        return matches?.[index] ? [{ ...matches[index], ...(count > 0 && reachedIn && { reachedIn }) }] : [];
      })
      .map((found) => addBuiltNames(found, builtNames)),
  };
}

export function inspectCounts(settings: CountSettings & StaticSettings, invocation: PageInvocation): Inspection {
  return {
    ...(settings.static && { takeView: (view, loadInFull) => auditServed(settings, view, invocation, loadInFull) }),
    inspect: (context) => countSelectors(settings, context),
    picture: (context, moment) => storeMatchPictures(settings.selectors, context, moment),
    isNews: ({ findings = [] }, earlier) =>
      findings.some(
        ({ count }, index) => count > 0 && earlier.every((each) => (each.findings?.[index]?.count ?? 0) < count),
      ),
    combine: (views) => combineCounts(views, settings.selectors),
  };
}
