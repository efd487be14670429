// Chooses the media in which to look at a rule: where it applies, and as few of its rivals as can be.
import { memoized } from '../../collections/maps.ts';
import { type Condition, type FeatureTest, holdsIn, PREFERENCES, readCondition, testsIn } from './conditions.ts';
import type { BaseMedia, Media } from './media.ts';

const [MIN_SIDE_PIXELS, MAX_SIDE_PIXELS] = [100, 8000];
const MAX_CANDIDATES = 5000;

/** Each of these at-rules holds. */
export type Conjunction = string[];

/** Undefined if there are too many to choose from. */
export type MediaChooser = (wanted: Conjunction, rivals: Conjunction[]) => Media[] | undefined;

const around = (limit: number): number[] => [Math.round(limit), Math.ceil(limit) - 1, Math.floor(limit) + 1];

/** The settings on both sides of a test, each with the axis that it moves along. */
function samplesFor({ feature, value }: FeatureTest, base: BaseMedia): [axis: string, Media][] {
  const sides = (axis: keyof Media, sizes: number[], least = MIN_SIDE_PIXELS): [string, Media][] =>
    sizes.filter((size) => size >= least && size <= MAX_SIDE_PIXELS).map((size) => [axis, { [axis]: size }]);
  const limit = feature === 'orientation' ? 1 : Number(value);
  switch (feature) {
    case 'width':
    case 'height':
      return sides(feature, around(limit));
    case 'container-width':
    case 'container-height':
      return sides(feature === 'container-width' ? 'containerWidth' : 'containerHeight', around(limit), 1);
    case 'orientation':
    case 'aspect-ratio':
      // The extreme heights reach any ratio at a width that another test asks for.
      return [
        ...sides('width', around(base.height * limit)),
        ...sides('height', [...around(base.width / limit), MIN_SIDE_PIXELS, MAX_SIDE_PIXELS / 2]),
      ];
    case 'resolution':
      return sides('resolution', [...around(limit), limit], 0.5);
    case 'type':
      return [['type', { type: 'print' }]];
    case 'hover':
    case 'pointer':
      return [['isTouch', { isTouch: true }]];
    default:
      return (PREFERENCES.get(feature) ?? []).map((each) => [feature, { features: { [feature]: each } }]);
  }
}

function merged(first: Media, second: Media): Media {
  const features = (first.features ?? second.features) && { ...first.features, ...second.features };
  return { ...first, ...second, ...(features && { features }) };
}

/** Each setting counts 1, and a size a little more, the further it is from the audit's own. */
function distanceOf({ features = {}, ...media }: Media, base: BaseMedia): number {
  const { width = base.width, height = base.height, resolution = 1 } = media;
  const pixels = Math.abs(width - base.width) + 10 * Math.abs(height - base.height) + resolution;
  return Object.keys({ ...media, ...features }).length + pixels / (20 * MAX_SIDE_PIXELS);
}

/** Media that between them give these tests every combination of answers, the nearest to the audit's own first. */
function candidatesFor(tests: FeatureTest[], base: BaseMedia): Media[] | undefined {
  const nearestFirst = (first: Media, second: Media): number => distanceOf(first, base) - distanceOf(second, base);
  const answersIn = (media: Media): string => tests.map((test) => holdsIn(test, media, base)).join();
  const hasRatio = tests.some(({ feature }) => feature === 'orientation' || feature === 'aspect-ratio');
  const samples = tests.flatMap((test) => samplesFor(test, base)).sort(([, a], [, b]) => nearestFirst(a, b));
  const axes = new Map<string, Map<string, Media>>();
  for (const [axis, media] of samples) {
    const kept = axes.get(axis) ?? new Map([[answersIn({}), {}]]);
    const key = answersIn(media) + (hasRatio && axis === 'height' ? media.height : '');
    axes.set(axis, kept.has(key) ? kept : kept.set(key, media));
  }
  let candidates: Media[] = [{}];
  for (const kept of axes.values()) {
    if (candidates.length * kept.size > MAX_CANDIDATES) return undefined;
    candidates = candidates.flatMap((media) => [...kept.values()].map((sample) => merged(media, sample)));
  }
  return candidates.sort(nearestFirst);
}

/**
 * A rival can only hide what a rule does, so a medium is needless if another has a subset of its rivals. At 1280px:
 *
 *   wanted                 rivals                                       media
 *   (min-width: 768px)     none                                         as it is
 *   (min-width: 768px)     (min-width: 992px)                           991px
 *   none                   (min-width: 768px), (max-width: 900px)       as it is, and 767px
 */
export function mediaChooser(base: BaseMedia): MediaChooser {
  const read = memoized(readCondition);
  const conditionOf = (atRules: Conjunction): Condition => ({
    all: atRules.map((text) => read(text)),
  });
  function choose(wanted: Condition, rivals: Condition[]): Media[] | undefined {
    const tests = new Map(testsIn({ all: [wanted, ...rivals] }).map((test) => [Object.values(test).join(), test]));
    const options = candidatesFor([...tests.values()], base)?.flatMap((media) => {
      const applies = holdsIn(wanted, media, base);
      // Not knowing whether it applies is as bad as one more rival.
      const obstacles = [applies === undefined, ...rivals.map((rival) => holdsIn(rival, media, base) !== false)];
      return applies === false ? [] : [{ media, obstacles }];
    });
    if (!options) return undefined;
    const covers = (first: boolean[], second: boolean[]): boolean => first.every((is, at) => !is || second[at]);
    let best: typeof options = [];
    for (const option of options) {
      if (best.some(({ obstacles }) => covers(obstacles, option.obstacles))) continue;
      best = [...best.filter(({ obstacles }) => !covers(option.obstacles, obstacles)), option];
    }
    return best.map(({ media }) => media);
  }

  const chosen = new Map<string, Media[] | undefined>();
  return (wanted, rivals) => {
    if (wanted.length + rivals.length === 0) return [{}];
    const key = [wanted, ...rivals].map((atRules) => atRules.join('\n')).join('\0');
    if (!chosen.has(key)) chosen.set(key, choose(conditionOf(wanted), rivals.map(conditionOf)));
    return chosen.get(key);
  };
}

/** The rules of an iframe ask for its size, and not for the window's. `base` has the frame's own. */
export function frameMediaChooser(base: BaseMedia): MediaChooser {
  const choose = mediaChooser(base);
  return (wanted, rivals) =>
    choose(wanted, rivals)?.map(({ width, height, ...media }) => ({
      ...media,
      ...(width && { frameWidth: width }),
      ...(height && { frameHeight: height }),
    }));
}
