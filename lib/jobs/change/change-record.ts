// What the comparisons of one page come to, over its views, steps and states: the tally, the pictures and the edits.
import { writeJson } from '../../codecs/index.ts';
import {
  encodeOutcomes,
  mergeOutcomes,
  type NoPictureReason,
  type StoredChange,
  storedChangeSchema,
} from '../../contracts/results/change.ts';
import type { PageSettings } from '../../contracts/request/page-settings.ts';
import { runKeys } from '../../contracts/results/run-keys.ts';
import type { TabFrame } from '../../browser/engine.ts';
import type { GatherContext } from '../../page/gather/context.ts';
import type { Inspection, Moment, PageInvocation } from '../../page/inspection.ts';
import { maskEdits } from '../../page/mask-secrets.ts';
import { pictureName } from '../../page/pictures/file-names.ts';
import { nameOfState } from '../../page/recorded/page-states.ts';
import type { PictureWishes, SidePicture } from './change-pictures.ts';
import { storeStylesheetsOf } from '../../page/gather/stylesheets/store-stylesheets-of.ts';
import { createChangeTally, type OneSidedElement } from './change-tally.ts';
import type { ComparedState, EditOutcomes } from './compare-styles.ts';
import { editListOf } from './edit-set.ts';

/** @limit changes Pictured states of a page: {MAX_PICTURED_STATES}. */
const MAX_PICTURED_STATES = 6;
/** The share of the page's remaining time within which further pictures are taken. */
const PICTURE_TIME_SHARE = 0.4;

export interface PicturableState extends ComparedState {
  oneSided?: OneSidedElement[];
  picture(keysByFrame: Map<TabFrame, number[]>, wishes: PictureWishes): Promise<[SidePicture, SidePicture] | undefined>;
}

export interface ChangeRecord {
  /** Gives what takes each state that is compared at this moment. */
  statesAt(context: GatherContext, moment: Moment): (state: PicturableState) => Promise<void>;
  addOutcomes(outcomes: EditOutcomes): Promise<void>;
  /** Keeps the page's stylesheets that cause a change, for their source maps. `swapped` are the names of others. */
  storeCauses(context: GatherContext, swapped?: string[]): Promise<void>;
  sum(): { change: StoredChange; screenshots: string[] };
  narrowToOwnStates: Inspection['narrowToOwnStates'];
}

export function createChangeRecord(
  { screenshots: takesPictures }: Pick<PageSettings, 'screenshots'>,
  { store, secrets }: PageInvocation,
): ChangeRecord {
  const tally = createChangeTally();
  /** Of a page that redirects: the states that were recorded at its own address, and their labels. */
  const own = { tally: createChangeTally(), states: new Set<string | undefined>() };
  const screenshots: StoredChange['screenshots'] = [];
  const outcomes: StoredChange['outcomes'] = {};
  const unpictured = new Map<string, NoPictureReason>();
  const stylesheetIds = new Set<string>();

  function whyNotPictured(untilMs: number): NoPictureReason | undefined {
    if (!takesPictures) return 'switched-off';
    if (screenshots.length === MAX_PICTURED_STATES) return 'limit';
    return screenshots.length > 0 && performance.now() > untilMs ? 'time' : undefined;
  }

  return {
    statesAt({ page }, { viewLabels, stepNumber, recorded, ...moment }) {
      // By then, pictures after the first must give way to the states that are left.
      const untilMs = performance.now() + (moment.deadlineMs() - performance.now()) * PICTURE_TIME_SHARE;
      return async ({ label, comparisons, oneSided = [], ...compared }) => {
        const when = recorded ? `in ${nameOfState(recorded)}` : stepNumber && `after step ${stepNumber}`;
        const state = [label, ...viewLabels, when].filter(Boolean).join(', ');
        if (recorded?.isBeforeRedirect) own.states.add(state);
        const tallies = recorded?.isBeforeRedirect ? [tally, own.tally] : [tally];
        const news = new Map(
          comparisons.map((each) => {
            const keys = tallies.flatMap((one) => one.add(state, page.frames.indexOf(each.frame), each));
            return [each.frame, [...new Set(keys)]];
          }),
        );
        const newOneSided = tallies.flatMap((one) => one.addOneSided(state, oneSided));
        if (newOneSided.length + [...news.values()].flat().length === 0) return;
        const reason = whyNotPictured(untilMs);
        const sides =
          store &&
          !reason &&
          (await compared.picture(news, { isRequired: screenshots.length === 0, mayScroll: !stepNumber }));
        if (!sides) return void unpictured.set(state, store ? (reason ?? 'not-visible') : 'switched-off');
        const number = screenshots.length > 0 ? [`${screenshots.length + 1}`] : [];
        const [before = '', after = ''] = ['before', 'after'].map((side) =>
          runKeys.screenshot(pictureName(secrets.maskedUrl, [...number, side])),
        );
        await Promise.all([store.put(before, sides[0].png), store.put(after, sides[1].png)]);
        screenshots.push({ before, after, ...(state && { state }), outlines: [sides[0].outlines, sides[1].outlines] });
      };
    },
    async addOutcomes({ editSet, outcomes: found }) {
      const key = runKeys.edits(editSet.id);
      if (store && !(await store.has(key)))
        await store.put(key, writeJson(maskEdits(editListOf(editSet), secrets.mask)));
      outcomes[editSet.id] = mergeOutcomes(encodeOutcomes(found), outcomes[editSet.id]);
    },
    async storeCauses(context, swapped = []) {
      const causes = tally
        .sum()
        .properties.flatMap(({ cause }) => (cause && !swapped.includes(cause.stylesheet) ? [cause] : []));
      for (const id of await storeStylesheetsOf(causes, context)) stylesheetIds.add(id);
    },
    narrowToOwnStates({ change }) {
      if (!change) return {};
      const isOwn = ({ state }: { state?: string }): boolean => own.states.has(state);
      const { examples: _examples, ...totals } = own.tally.sum();
      const pictures = change.screenshots.filter(isOwn);
      return {
        change: storedChangeSchema.parse({
          ...change,
          ...(change.addedCount !== undefined && { addedCount: 0, removedCount: 0 }),
          ...totals,
          screenshots: pictures,
          ...(change.unpictured && { unpictured: change.unpictured.filter(isOwn) }),
        }),
        screenshots: pictures.flatMap(({ before, after }) => [before, after]),
      };
    },
    sum() {
      const { examples: _examples, ...totals } = tally.sum();
      return {
        // The schema orders the keys, so a report reads the same whether or not its results were stored in between.
        change: storedChangeSchema.parse({
          ...totals,
          screenshots,
          ...(unpictured.size > 0 && {
            unpictured: [...unpictured].map(([state, reason]) => ({ ...(state && { state }), reason })),
          }),
          pairs: [],
          unpaired: [],
          outcomes,
          stylesheetIds: [...stylesheetIds],
        }),
        screenshots: screenshots.flatMap(({ before, after }) => [before, after]),
      };
    },
  };
}
