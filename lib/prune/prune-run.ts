// Takes a stored run, and returns its stylesheets without their unused parts.
import { append } from '../collections/maps.ts';
import { CheckCssError } from '../contracts/errors.ts';
import type { JudgedDefinition, JudgedStylesheet } from '../contracts/results/report.ts';
import type { StoredRun } from '../contracts/results/stored-run.ts';
import type { Stylesheet } from '../contracts/results/stylesheet.ts';
import { scanStylesheet } from '../css/scan.ts';
import { statusesAcrossCopies } from '../verdicts/deletable.ts';
import { type Cut, withoutCuts } from './cuts.ts';
import { withMapCommentCut } from './map-comment.ts';
import { outputPaths } from './output-paths.ts';
import { type CutPlan, planCuts } from './plan-cuts.ts';
import { bytesWithoutCuts, sourceBytes, toByteCuts } from './source-bytes.ts';
import { type JobName, jobOfReport } from '../contracts/job-name.ts';

export interface PrunedSheet extends CutPlan {
  id: string;
  url: string;
  /** The path relative to the output folder, with `/`. */
  path: string;
  original: Buffer;
  pruned: Buffer;
  /** The cuts as offsets into `original`. */
  byteCuts: Cut[];
  /** Why the stylesheet was left unchanged, though some of it is unused. */
  unchangedReason?: string;
}

/** The text of a `<style>`, or of a stylesheet that a script made. */
export interface PrunedInline {
  original: string;
  pruned: string;
}

const NO_CUTS = {
  cuts: [],
  byteCuts: [],
  removedRules: 0,
  removedSelectors: 0,
  keptSelectors: 0,
  removedDefinitions: 0,
};

function pruneSheet(
  stylesheet: Stylesheet,
  copies: JudgedStylesheet[],
  dropped: JudgedDefinition[],
): Omit<PrunedSheet, 'id' | 'url' | 'path'> {
  const { text } = stylesheet;
  const original = sourceBytes(stylesheet);
  const unchanged = (unchangedReason: string): ReturnType<typeof pruneSheet> => ({
    original,
    pruned: original,
    unchangedReason,
    ...NO_CUTS,
  });

  const scan = scanStylesheet(text);
  const rulePositionsOf = ({ rules }: Pick<Stylesheet, 'rules'>): string =>
    rules.map(({ start, end, selectors }) => [start, end, selectors.length]).join();
  if (copies.some((copy) => rulePositionsOf(copy) !== rulePositionsOf(scan))) {
    return unchanged("the run's verdicts do not fit its text. Audit again");
  }
  const plan = planCuts(text, scan, statusesAcrossCopies(copies), new Set(dropped.map(({ start }) => start)));
  const cuts = withMapCommentCut(text, plan.cuts);
  const byteCuts = toByteCuts(text, original, stylesheet.source?.encoding ?? 'utf-8', cuts);
  if (!byteCuts) return unchanged('its encoding cannot be cut safely. Save it as UTF-8');
  return { ...plan, cuts, byteCuts, original, pruned: bytesWithoutCuts(original, byteCuts) };
}

/** The inline stylesheets that lose something. They are never written, but a patch to their sources has this effect. */
export async function pruneInline(run: StoredRun, dropped: JudgedDefinition[]): Promise<PrunedInline[]> {
  const copiesByText = new Map<string, { stylesheet: Stylesheet; copies: JudgedStylesheet[] }>();
  for (const judged of run.report.stylesheets.filter(({ url }) => url === null)) {
    const stylesheet = await run.stylesheet(judged.id);
    const copies = copiesByText.get(stylesheet.text)?.copies ?? [];
    if (!stylesheet.isMasked) copiesByText.set(stylesheet.text, { stylesheet, copies: [...copies, judged] });
  }
  return [...copiesByText].flatMap(([original, { stylesheet, copies }]) => {
    if (!copies.some(({ rules }) => rules.some((rule) => rule.original?.file !== undefined))) return [];
    const own = dropped.filter((definition) => definition.stylesheet === stylesheet.id);
    const { cuts } = pruneSheet(stylesheet, copies, own);
    return cuts.length > 0 ? [{ original, pruned: withoutCuts(original, cuts) }] : [];
  });
}

/** The stylesheets that hold a secret. Their stored text is not the site's, so it must never be written out. */
export async function maskedStylesheetUrls(run: StoredRun): Promise<string[]> {
  const urls: string[] = [];
  for (const { id, url } of run.report.stylesheets) {
    if (url !== null && (await run.stylesheet(id)).isMasked) urls.push(url);
  }
  return urls;
}

const WHY_NOT_PRUNED: Record<Exclude<JobName, 'judge'>, string> = {
  change: 'The run tried a swap. To prune, audit without --swap.',
  count: 'The run counted selectors given with -s. To prune, audit without -s.',
  explain:
    'The run explained declarations. That is advice, which prune does not act on: edit those that never win by hand, and try the edit with --swap. To prune unused rules, audit without -s and --explain.',
};

/**
 * Prunes every stylesheet that has a URL and is not masked. Inline ones have no file to be written to. `dropped` are
 * the definitions that go too.
 */
export async function pruneRun(run: StoredRun, dropped: JudgedDefinition[] = []): Promise<PrunedSheet[]> {
  const { stylesheets, pages } = run.report;
  const job = jobOfReport(run.report);
  if (job !== 'judge') throw new CheckCssError('invalid-request', WHY_NOT_PRUNED[job]);
  const files: (Stylesheet & { url: string })[] = [];
  const copiesByText = new Map<string, JudgedStylesheet[]>();
  for (const judged of stylesheets) {
    const stylesheet = await run.stylesheet(judged.id);
    append(copiesByText, stylesheet.text, judged);
    if (judged.url !== null && !stylesheet.isMasked) files.push({ ...stylesheet, url: judged.url });
  }
  const firstPageUrl = pages.find(({ status }) => status === 'ok')?.finalUrl;
  const paths = outputPaths(files, firstPageUrl && new URL(firstPageUrl).origin);
  return files.map((file, index) => {
    const { id, url, text } = file;
    const own = dropped.filter(({ stylesheet }) => stylesheet === id);
    return { id, url, path: paths[index] ?? id, ...pruneSheet(file, copiesByText.get(text) ?? [], own) };
  });
}
