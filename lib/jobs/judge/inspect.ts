// Judges the stylesheets of one page. Gathering does the I/O, and judging may only query the browser.
import type { PageRequest } from '../../contracts/request/page-request.ts';
import type { GatherContext } from '../../page/gather/context.ts';
import { analyzeEarly } from '../../page/gather/evidence/early-scripts.ts';
import type { Inspection, Moment, PageInvocation, PictureContext } from '../../page/inspection.ts';
import { pictureKey, whilePosed } from '../../page/pictures/pose.ts';
import type { Snapshot } from '../../page/snapshot.ts';
import { gatherArtifacts } from './artifacts.ts';
import { takeClassMap } from './class-map.ts';
import { judgeStylesheets } from './judge-stylesheets.ts';
import { combineJudgements } from './pack-findings.ts';
import { storeStylesheets } from './store-stylesheets.ts';

async function judgeAllRules(safelist: string[], context: GatherContext): Promise<Partial<Snapshot>> {
  const { store, browser } = context;
  const artifacts = await gatherArtifacts(context);
  const [judged] = await Promise.all([
    judgeStylesheets(artifacts, { browser, safelist }),
    store && storeStylesheets([...artifacts.stylesheetsByFrame.flat(), ...artifacts.lateStylesheets], store, context),
  ]);
  return judged;
}

/** One picture for a page: as loaded, in the first browser and viewport. */
async function storeClassMap(context: PictureContext, moment: Moment): Promise<Partial<Snapshot>> {
  if (!moment.isFirstView || moment.stepNumber !== undefined) return {};
  const { png, ...map } = await whilePosed(context, moment, () => takeClassMap(context.tab, context.page));
  const screenshot = pictureKey(context, moment);
  await context.store.put(screenshot, png);
  return { screenshots: [screenshot], classMap: { screenshot, ...map } };
}

export function inspectStylesheets(request: PageRequest, { guard, secrets }: PageInvocation): Inspection {
  return {
    onScript: (script) => analyzeEarly(script, request.runId, { request, guard, mask: secrets.mask }),
    inspect: (context) => judgeAllRules(request.safelist, context),
    picture: storeClassMap,
    combine: (views) => ({
      judgement: combineJudgements(views.map(({ snapshots }) => snapshots.flatMap(({ judgement }) => judgement ?? []))),
      classMap: views[0]?.snapshots[0].classMap,
    }),
  };
}
