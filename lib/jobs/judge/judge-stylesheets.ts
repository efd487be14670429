// Judges every selector and class of every stylesheet that a page loads.
import type { Judgement } from '../../contracts/results/judgement.ts';
import type { PageNames } from '../../contracts/results/page-names.ts';
import type { BrowserName } from '../../contracts/request/page-settings.ts';
import { type Finding } from '../../contracts/results/verdict.ts';
import type { Analysis } from '../../css/analyse.ts';
import { needsKeeping, safelistedSelectors } from '../../css/safelist.ts';
import type { Artifact, RunCache } from '../../cache/run-cache.ts';
import type { Artifacts } from './artifacts.ts';
import type { PlacedStylesheet } from '../../page/gather/stylesheets/stylesheets.ts';
import type { SurveyedFrame } from '../../page/gather/survey.ts';
import { definitionUses } from '../../verdicts/definition-uses.ts';
import type { KnownFindings } from './known-findings.ts';
import { judgeClasses } from './judge-classes.ts';
import { type FindingsBySelector, toStylesheetFindings, uncounted } from './pack-findings.ts';
import { pageNamesOf } from '../../page/findings/page-names.ts';
import { type PossibleChanges, possibleChangesOf } from '../../page/findings/possible-changes.ts';
import { ANY_STATE, evidenceAssumptions, SAFELISTED } from '../../verdicts/reason-order.ts';
import {
  type CheckBatch,
  checkMatches,
  checkAssumption,
  checkSvgCopies,
  findInvalid,
  newCheck,
  withoutImpossible,
} from '../../page/findings/selector-checks.ts';

interface JudgeOptions {
  browser: BrowserName;
  safelist: string[];
  cache: RunCache;
  /** Present for a recorded state. */
  known?: KnownFindings;
}

/** By selector index. These depend on the stylesheet's text and the options, and not on the page. */
interface SelectorFlags {
  invalid: boolean[];
  safelisted: boolean[];
}

/** By the options that they were worked out for. */
const FLAGS: Artifact<Map<string, SelectorFlags>> = { name: 'selector-flags' };

async function selectorFlags(
  analysis: Analysis,
  { frame }: SurveyedFrame,
  { browser, safelist, cache }: JudgeOptions,
): Promise<SelectorFlags> {
  const optionsKey = [browser, ...safelist].join('\n');
  const known = cache.derive(FLAGS, analysis, () => new Map());
  const found = known.get(optionsKey);
  if (found) return found;
  const invalid = await findInvalid(analysis.selectors, frame);
  const flags = { invalid, safelisted: safelistedSelectors(safelist, analysis.selectors) };
  known.set(optionsKey, flags);
  return flags;
}

async function judgeFrame(
  sheets: PlacedStylesheet[],
  frame: SurveyedFrame,
  changes: PossibleChanges,
  options: JudgeOptions,
): Promise<FindingsBySelector[]> {
  const batches = await Promise.all(
    sheets.map(async ({ id, analysis, places }) => {
      const { invalid, safelisted } = await selectorFlags(analysis, frame, options);
      const checks = analysis.selectors.map((resolved, index) => newCheck(resolved, invalid[index]));
      return { id, safelisted, places: [...places], checks };
    }),
  );
  const rootMayHaveAnyClass = changes.evidence.does('recalls-classes') !== undefined;
  const possible = (some: CheckBatch[]): CheckBatch[] =>
    withoutImpossible(some, frame, changes.mayAppear, rootMayHaveAnyClass);
  const { known } = options;
  const matchable = known ? batches : possible(batches);
  await checkMatches(matchable, frame);
  const undecided = known
    ? possible(
        batches.map(({ id, places, checks }) => ({
          places,
          checks: checks.filter((_, index) => !known.isKept(id, index)),
        })),
      )
    : matchable;
  await checkSvgCopies(undecided, frame);
  for (const assumption of [ANY_STATE, ...evidenceAssumptions(changes)])
    await checkAssumption(undecided, frame, assumption);
  return batches.map(({ id, safelisted, checks }) => {
    const findings = new Map<number, Finding>();
    for (const [index, { finding }] of checks.entries()) {
      if (safelisted[index] && (!finding || needsKeeping(finding))) findings.set(index, SAFELISTED);
      else if (finding) findings.set(index, finding);
    }
    return { id, findings };
  });
}

export async function judgeStylesheets(
  { frames, stylesheetsByFrame, lateStylesheets, evidence, markupReferences, unreached }: Artifacts,
  options: JudgeOptions,
): Promise<{ judgement: Judgement; pageNames: PageNames }> {
  const loaded = stylesheetsByFrame.flat();
  const sheets = [...loaded, ...lateStylesheets];
  const changes = possibleChangesOf(
    frames,
    evidence,
    loaded.filter(({ isUnlinked }) => !isUnlinked),
  );
  const [late, ...findings] = await Promise.all([
    judgeFrame(lateStylesheets, frames[0], changes, options),
    ...frames.map((frame, index) => judgeFrame(stylesheetsByFrame[index] ?? [], frame, changes, options)),
  ]);
  const stylesheets = toStylesheetFindings(findings.flat());
  const ids = stylesheets.map(({ id }) => id);
  const judgement = {
    stylesheets,
    ...(options.known && { onlyRecordedIds: ids }),
    ...(evidence.scripts?.isPartlyRead && { partlyReadIds: ids }),
    ...(late.length > 0 && {
      lateStylesheets: toStylesheetFindings(late.map((each) => uncounted(each, 'late-stylesheet'))),
    }),
    ...judgeClasses(frames, sheets, changes, options.safelist),
    definitionUses: definitionUses(
      sheets.flatMap(({ analysis }) => analysis.definitions),
      {
        markup: markupReferences,
        script: changes.evidence.mentions,
        source: evidence.projectSources?.mentions,
        unreached,
      },
      options.safelist,
    ),
  };
  const selectorLists = sheets.map(({ analysis }) => analysis.selectors);
  return { judgement, pageNames: pageNamesOf(frames, evidence, changes, selectorLists, options.cache) };
}
