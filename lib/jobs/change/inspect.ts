// The job of `--swap` on one page: compares it in each view and after each step, and pictures what changes.
import { writeJson } from '../../codecs/index.ts';
import { encodeOutcomes, mergeOutcomes, type StoredChange } from '../../contracts/results/change.ts';
import type { PageSettings } from '../../contracts/request/page-settings.ts';
import { runKeys } from '../../contracts/results/run-keys.ts';
import type { GatherContext } from '../../page/gather/context.ts';
import { hasArrived, nameOfFile } from '../../page/gather/files/files.ts';
import { maskEdits } from '../../page/mask-secrets.ts';
import { pictureName } from '../../page/pictures/file-names.ts';
import { gathering } from '../../page/gather/gathered.ts';
import { pictureSides } from './change-pictures.ts';
import { createChangeTally } from './change-tally.ts';
import { type ComparedState, compareSwapped, type EditOutcomes } from './compare-styles.ts';
import { editListOf } from './edit-set.ts';
import { fitsAnySwap } from './pairing.ts';
import { swapReplacer } from './swap-replacer.ts';
import type { Inspection, PageInvocation } from '../../page/inspection.ts';

const MAX_PICTURED_STATES = 6;
/** The share of the page's remaining time within which further pictures are taken. */
const PICTURE_TIME_SHARE = 0.4;
const MAX_UNPAIRED = 5;

export function inspectChanges(
  { swaps, screenshots: takesPictures, colorScheme }: Pick<PageSettings, 'swaps' | 'screenshots' | 'colorScheme'>,
  { store, secrets }: PageInvocation,
): Inspection {
  const [tally, replacer] = [createChangeTally(), swapReplacer(swaps)];
  const screenshots: StoredChange['screenshots'] = [];
  const outcomes: StoredChange['outcomes'] = {};
  const loadedNames = new Set<string>();

  /** `untilMs` is when pictures after the first must give way to the states that are left. */
  async function recordState(
    context: GatherContext,
    state: string,
    { comparisons }: ComparedState,
    { untilMs, mayScroll }: { untilMs: number; mayScroll: boolean },
  ): Promise<void> {
    const news = new Map(
      comparisons.map((each) => [each.frame, tally.add(state, context.page.frames.indexOf(each.frame), each)]),
    );
    if (!store || !takesPictures || [...news.values()].flat().length === 0) return;
    const isRequired = screenshots.length === 0;
    if (screenshots.length === MAX_PICTURED_STATES || (!isRequired && performance.now() > untilMs)) return;
    const sides = await pictureSides(context, news, { isRequired, mayScroll });
    if (!sides) return;
    const number = screenshots.length > 0 ? [`${screenshots.length + 1}`] : [];
    const [before = '', after = ''] = ['before', 'after'].map((side) =>
      runKeys.screenshot(pictureName(secrets.maskedUrl, [...number, side])),
    );
    await Promise.all([store.put(before, sides[0].png), store.put(after, sides[1].png)]);
    screenshots.push({ before, after, ...(state && { state }), outlines: [sides[0].outlines, sides[1].outlines] });
  }

  async function recordOutcomes({ mask }: GatherContext, { editSet, outcomes: own }: EditOutcomes): Promise<void> {
    const key = runKeys.edits(editSet.id);
    if (store && !(await store.has(key))) await store.put(key, writeJson(maskEdits(editListOf(editSet), mask)));
    outcomes[editSet.id] = mergeOutcomes(encodeOutcomes(own), outcomes[editSet.id]);
  }

  return {
    inspect: (context, { view, viewLabels, stepNumber, ...moment }) =>
      gathering(async (notes) => {
        const deadlineMs = moment.deadlineMs();
        const loaded = context.page.resources.filter(
          (resource) => resource.type === 'stylesheet' && hasArrived(resource),
        );
        for (const resource of loaded) loadedNames.add(nameOfFile(resource.url));
        if (!loaded.some((resource) => fitsAnySwap(swaps, resource.url) || fitsAnySwap(swaps, resource.finalUrl)))
          return {};
        const labels = [...viewLabels, stepNumber && `after step ${stepNumber}`];
        const picturing = {
          untilMs: performance.now() + (deadlineMs - performance.now()) * PICTURE_TIME_SHARE,
          mayScroll: !stepNumber,
        };
        const onState = (state: ComparedState): Promise<void> =>
          recordState(context, [state.label, ...labels].filter(Boolean).join(', '), state, picturing);
        const comparing = compareSwapped(context, {
          viewport: view.viewport,
          colorScheme,
          deadlineMs,
          replacer,
          onState,
        });
        for (const each of await notes.take(comparing)) await recordOutcomes(context, each);
        for (const name of replacer.unapplied()) {
          notes.warn({
            code: 'stylesheet-not-swapped',
            message: `${name} was loaded but not swapped: no <link> or @import of the page's own frames has it.`,
          });
        }
        return {};
      }),
    combine() {
      const { examples: _examples, ...totals } = tally.sum();
      const pairs = [
        ...new Map([...replacer.applied.values()].map((pair) => [`${pair.swap} ${pair.url}`, pair])).values(),
      ];
      const unpaired = [...loadedNames]
        .filter((name) => pairs.every((pair) => pair.url !== name))
        .slice(0, MAX_UNPAIRED);
      return {
        change: { ...totals, screenshots, pairs, unpaired, outcomes },
        screenshots: screenshots.flatMap(({ before, after }) => [before, after]),
      };
    },
  };
}
