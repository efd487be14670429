// Judges every selector and class of every stylesheet that a page loads.
import type { Judgement } from '../../contracts/judgement.ts';
import type { Finding } from '../../contracts/verdict.ts';
import type { Analysis } from '../../css/analyse.ts';
import { safelistedNames, safelistedSelectors } from '../../css/safelist.ts';
import { type SheetFindings, toStylesheetFindings } from './pack-findings.ts';
import { type Judging, type SurveyedFrame, type SurveyedFrames, surveyFrames } from '../gather/survey.ts';
import { keepStylesheet } from '../store-stylesheet.ts';
import { type Outlook, outlookOf } from './possible-changes.ts';
import {
  countCases,
  openCase,
  refusals,
  relaxCases,
  SAFELISTED,
  STATE_STAGE,
  withoutHopeless,
} from './selector-checks.ts';
import { gatherSources } from '../gather/evidence.ts';
import { gatherInsertedRules, gatherStylesheets, type PlacedSheet } from '../gather/stylesheets.ts';

interface JudgedSheet extends SheetFindings {
  analysis: Analysis;
}

/** What a browser refuses, and what a safelist keeps, is the same on every page. */
const verdictsOnText = new WeakMap<Analysis, { key: string; refused: boolean[]; safelisted: boolean[] }[]>();
const MAX_KEPT_VERDICTS = 4;

async function judgeText(
  analysis: Analysis,
  { frame }: SurveyedFrame,
  { browser, request }: Judging,
): Promise<{ refused: boolean[]; safelisted: boolean[] }> {
  const key = [browser, ...request.safelist].join('\n');
  const known = verdictsOnText.get(analysis) ?? [];
  const found = known.find((each) => each.key === key);
  if (found) return found;
  const refused = await refusals(analysis.selectors, frame);
  const made = { key, refused, safelisted: safelistedSelectors(request.safelist, analysis.selectors) };
  verdictsOnText.set(analysis, [made, ...known].slice(0, MAX_KEPT_VERDICTS));
  return made;
}

async function judgeFrame(
  sheets: PlacedSheet[],
  frame: SurveyedFrame,
  outlook: Outlook,
  judging: Judging,
): Promise<JudgedSheet[]> {
  const [dockets] = await Promise.all([
    Promise.all(
      sheets.map(async ({ id, analysis, places }) => {
        const { refused, safelisted } = await judgeText(analysis, frame, judging);
        const cases = analysis.selectors.map((resolved, index) => openCase(resolved, refused[index]));
        return { id, analysis, safelisted, places: [...places], cases };
      }),
    ),
    ...sheets.map((sheet) => keepStylesheet(sheet, judging)),
  ]);
  const open = withoutHopeless(
    dockets,
    frame,
    outlook.mayAppear,
    outlook.evidence.does('recalls-classes') !== undefined,
  );
  await countCases(open, frame);
  for (const stage of [STATE_STAGE, ...outlook.stages]) await relaxCases(open, frame, stage);
  return dockets.map(({ id, analysis, safelisted, cases }) => {
    const findings = new Map<number, Finding>();
    for (const [index, { finding = safelisted[index] ? SAFELISTED : undefined }] of cases.entries()) {
      if (finding) findings.set(index, finding);
    }
    return { id, analysis, findings };
  });
}

function judgeClasses(
  frames: SurveyedFrames,
  sheets: JudgedSheet[],
  outlook: Outlook,
  { request }: Judging,
): Omit<Judgement, 'stylesheets'> {
  const counts = new Map<string, number>();
  for (const [name, count] of frames.flatMap(({ survey }) => survey.classes))
    counts.set(name, (counts.get(name) ?? 0) + count);
  const absent = [...new Set(sheets.flatMap(({ analysis }) => [...analysis.classNames]))].filter(
    (name) => !counts.has(name),
  );
  const safelisted = safelistedNames(request.safelist, absent);
  // In quirks mode a class matches in any case.
  const inAnyCase = new Set(
    frames.flatMap(({ survey }) => (survey.isQuirksMode ? survey.classes.map(([name]) => name.toLowerCase()) : [])),
  );
  const mayAppear = (name: string): boolean =>
    safelisted.has(name) || inAnyCase.has(name.toLowerCase()) || outlook.mayAppear('class', name.toLowerCase());
  return {
    classes: [...counts],
    possibleClasses: absent.filter(mayAppear),
    scriptedClasses: [...counts.keys(), ...absent].filter((name) => outlook.evidence.scriptsName(name.toLowerCase())),
  };
}

export async function judgeStylesheets(judging: Judging): Promise<Judgement> {
  const frames = await surveyFrames(judging);
  const linking = Promise.all(frames.map((frame) => gatherStylesheets(frame, judging)));
  const gathered = await gatherSources(frames, judging, linking);
  const linked = await linking;
  const insertsRules = gathered.sources.some(({ clues }) => clues.abilities.has('inserts-rules'));
  const found = await Promise.all(
    frames.map(async (frame, index) => {
      const own = linked[index] ?? [];
      return insertsRules ? [...own, ...(await gatherInsertedRules(own, frame, judging))] : own;
    }),
  );
  const outlook = outlookOf(frames, gathered, found.flat());
  const sheets = (
    await Promise.all(frames.map((frame, index) => judgeFrame(found[index] ?? [], frame, outlook, judging)))
  ).flat();
  return { stylesheets: toStylesheetFindings(sheets), ...judgeClasses(frames, sheets, outlook, judging) };
}
