// The job of `--swap` on one page: compares it in each view and after each step, and pictures what changes.
import type { PageSettings } from '../../contracts/request/page-settings.ts';
import { nameOfSwap } from '../../contracts/request/swap.ts';
import type { BuildDifference, StoredChange } from '../../contracts/results/change.ts';
import { hasArrived, nameOfFile } from '../../page/gather/files/files.ts';
import type { Resource } from '../../browser/traffic.ts';
import type { GatherContext } from '../../page/gather/context.ts';
import type { EvidenceSettings } from '../../page/gather/evidence/evidence.ts';
import { gathering, type Notes } from '../../page/gather/gathered.ts';
import { readScriptsForStates } from '../../page/recorded/page-scripts.ts';
import { pictureSides } from './change-pictures.ts';
import { createChangeRecord } from './change-record.ts';
import { compareSwapped } from './compare-styles.ts';
import type { Preliminary } from './dead-edits/judging.ts';
import { fitsAnySwap } from './pairing.ts';
import { swapReplacer } from './swap-replacer.ts';
import type { Inspection, Moment, PageInvocation } from '../../page/inspection.ts';

const MAX_UNPAIRED = 5;

/** The page without what was swapped in: only the first answer for a stylesheet is its own. */
function unswapped(context: GatherContext): GatherContext {
  const { page } = context;
  const isArrivedSheet = (resource: Resource): boolean => resource.type === 'stylesheet' && hasArrived(resource);
  return {
    ...context,
    page: {
      ...page,
      get resources(): Resource[] {
        const firsts = new Map(
          page.resources
            .filter(isArrivedSheet)
            .toReversed()
            .map((each) => [each.url, each]),
        );
        return page.resources.filter((each) => !isArrivedSheet(each) || firsts.get(each.url) === each);
      },
    },
  };
}

export function inspectChanges(
  settings: Pick<PageSettings, 'swaps' | 'screenshots' | 'colorScheme'> & EvidenceSettings,
  invocation: PageInvocation,
  preliminary?: Preliminary,
): Inspection {
  const { swaps, colorScheme } = settings;
  const [record, replacer] = [createChangeRecord(settings, invocation), swapReplacer(swaps)];
  const loadedNames = new Set<string>();

  const buildDifferences: BuildDifference[] = [];
  const pairsSoFar = (): StoredChange['pairs'] => [
    ...new Map([...replacer.applied.values()].map((pair) => [`${pair.swap} ${pair.url}`, pair])).values(),
  ];

  async function trySwaps(context: GatherContext, moment: Moment, notes: Notes): Promise<void> {
    const deadlineMs = moment.deadlineMs();
    const loaded = context.page.resources.filter((resource) => resource.type === 'stylesheet' && hasArrived(resource));
    for (const resource of loaded) loadedNames.add(nameOfFile(resource.url));
    if (!loaded.some((resource) => fitsAnySwap(swaps, resource.url) || fitsAnySwap(swaps, resource.finalUrl))) return;
    const addState = record.statesAt(context, moment);
    const comparing = compareSwapped(context, {
      viewport: moment.view.viewport,
      colorScheme,
      deadlineMs,
      replacer,
      evidence: settings,
      onState: (state) => addState({ ...state, picture: (keys, wishes) => pictureSides(context, keys, wishes) }),
    });
    for (const each of await notes.take(comparing)) await record.addOutcomes(each);
    await record.storeCauses(unswapped(context), swaps.map(nameOfSwap));
    for (const name of replacer.unapplied()) {
      notes.warn({
        code: 'stylesheet-not-swapped',
        message: `${name} was loaded but not swapped: no <link> or @import of the page's own frames has it.`,
      });
    }
  }

  return {
    inspect: (context, moment) =>
      gathering(async (notes) => {
        if (preliminary) await notes.take(preliminary.look(unswapped(context), moment));
        if (preliminary?.isAll) return {};
        await notes.take(readScriptsForStates(settings, context));
        await trySwaps(context, moment, notes);
        if (swaps.every(({ folder }) => folder === undefined)) return {};
        const { compareWithBuilds } = await import('./beyond-swap/compare-build.ts');
        buildDifferences.push(...(await compareWithBuilds(swaps, pairsSoFar(), context)));
        return {};
      }),
    narrowToOwnStates: record.narrowToOwnStates,
    combine() {
      const { change, screenshots } = record.sum();
      const pairs = pairsSoFar();
      const unpaired = [...loadedNames]
        .filter((name) => pairs.every((pair) => pair.url !== name))
        .slice(0, MAX_UNPAIRED);
      return { change: { ...change, pairs, unpaired, buildDifferences }, screenshots };
    },
  };
}
