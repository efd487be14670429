// Judges the stylesheets of one page. Gathering does the I/O, and judging may only query the browser.
import type { PageRequest } from '../../contracts/request/page-request.ts';
import type { GatherContext } from '../../page/gather/context.ts';
import { analyzeEarly } from '../../page/gather/evidence/early-scripts.ts';
import type { Inspection, Moment, PageInvocation, PictureContext } from '../../page/inspection.ts';
import { pictureKey, whilePosed } from '../../page/pictures/pose.ts';
import type { SnapshotPart } from '../../page/snapshot.ts';
import { type Gathered, gathering } from '../../page/gather/gathered.ts';
import { type ArtifactSettings, gatherArtifacts } from './artifacts.ts';
import { takeClassMap } from './class-map.ts';
import { judgeStylesheets } from './judge-stylesheets.ts';
import { KnownFindings } from './known-findings.ts';
import { combineJudgements, withReached, withLoginJudgements } from './pack-findings.ts';
import { withOriginals } from './quoted-originals.ts';
import { storeStylesheets } from '../../page/gather/stylesheets/store-stylesheets.ts';
import { distinctNotices } from '../../contracts/results/notice.ts';
import type { PageResult } from '../../contracts/results/page-result.ts';

type JudgeSettings = ArtifactSettings & Pick<PageRequest, 'safelist' | 'cache'>;

function judgeAllRules(
  settings: JudgeSettings,
  context: GatherContext,
  known?: KnownFindings,
): Promise<Gathered<SnapshotPart>> {
  return gathering(async (notes) => {
    const { store, browser, cache } = context;
    const artifacts = await notes.take(gatherArtifacts(settings, context));
    const [judged] = await Promise.all([
      judgeStylesheets(artifacts, { browser, safelist: settings.safelist, cache, known }),
      store && storeStylesheets([...artifacts.stylesheetsByFrame.flat(), ...artifacts.lateStylesheets], store, context),
    ]);
    return { ...judged, judgement: await withOriginals(judged.judgement, artifacts.evidence.scriptFiles, context) };
  });
}

/** One picture for a page, as loaded in the first browser and viewport, and one for a recorded state. */
function storeClassMap(context: PictureContext, moment: Moment): Promise<Gathered<SnapshotPart>> {
  return gathering(async (notes) => {
    if (!moment.recorded && (!moment.isFirstView || moment.stepNumber !== undefined)) return {};
    const { png, ...map } = await notes.take(
      whilePosed(context, moment, () => takeClassMap(context.tab, context.page)),
    );
    const screenshot = pictureKey(context, moment);
    await context.store.put(screenshot, png);
    return { screenshots: [screenshot], classMap: { screenshot, ...map } };
  });
}

/** A gap of a login's page counts only if the two share a stylesheet. The page may be an identity provider's. */
function withLogin(result: PageResult, loginPages: PageResult[]): PageResult {
  if (!result.judgement) return result;
  const ids = new Set(result.judgement.stylesheets.map(({ id }) => id));
  const sharing = loginPages.filter(({ judgement }) => judgement?.stylesheets.some(({ id }) => ids.has(id)));
  return {
    ...result,
    judgement: withLoginJudgements(
      result.judgement,
      loginPages.flatMap(({ judgement }) => judgement ?? []),
    ),
    gaps: distinctNotices([result, ...sharing].flatMap(({ gaps }) => gaps)),
  };
}

export function inspectStylesheets(settings: JudgeSettings, invocation: PageInvocation): Inspection {
  const known = new KnownFindings();
  return {
    onScript: (script) => analyzeEarly(script, settings, invocation),
    inspect: (context, { recorded }) => judgeAllRules(settings, context, recorded && known.catchUp(recorded.earlier)),
    isNews: ({ judgement }, earlier) => judgement !== undefined && known.catchUp(earlier).hasNewMatch(judgement),
    picture: storeClassMap,
    withLogin,
    combine(views) {
      const combined = combineJudgements(
        views.map(({ snapshots }) => snapshots.flatMap(({ judgement }) => judgement ?? [])),
      );
      return {
        judgement:
          combined &&
          withReached(
            combined,
            views.flatMap(({ snapshots }) => snapshots),
          ),
        classMap: views[0]?.snapshots[0].classMap,
      };
    },
  };
}
