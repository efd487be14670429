// A minifier may rewrite an SVG in a data URL. If it draws the same, that is neither an edit nor a change.
import type { TabFrame } from '../../browser/engine.ts';
import type { Artifact, RunCache } from '../../cache/run-cache.ts';
import { digest } from '../../text/digest.ts';
import type { PlacedText } from '../../page/cascades/page-stylesheets.ts';

/**
 * For each side. The others count as edited.
 * @limit changes Compared SVG data URLs: {MAX_DRAWINGS} a side are drawn, and the rest count as edited.
 */
const MAX_DRAWINGS = 100;
/** In a canonical value. */
const DRAWING = /(?<=url\( ")data:image\/svg\+xml(?:\\.|[^"\\])*/gis;
const TWINS: Artifact<[string, string][]> = { name: 'twin-drawings' };
const DRAWINGS: Artifact<string[]> = { name: 'drawings' };

type Sides = Record<'before' | 'after', PlacedText[]>;

const unescaped = (text: string): string => text.replace(/\\(.)/gs, '$1');

function drawingsIn(sheets: PlacedText[], cache: RunCache): Set<string> {
  const inSheet = ({ declarations }: PlacedText): string[] =>
    cache.derive(DRAWINGS, declarations, () => declarations.flatMap(({ value }) => value.match(DRAWING) ?? []));
  return new Set(sheets.flatMap(inSheet).map(unescaped));
}

async function twinsIn(frame: TabFrame, { before, after }: Sides, cache: RunCache): Promise<[string, string][]> {
  const [old, current] = [drawingsIn(before, cache), drawingsIn(after, cache)];
  const gone = [...old].filter((url) => !current.has(url)).slice(0, MAX_DRAWINGS);
  const come = [...current].filter((url) => !old.has(url)).slice(0, MAX_DRAWINGS);
  if (gone.length === 0 || come.length === 0) return [];
  const key = [...gone, '', ...come].join('\n');
  const twins =
    cache.find(TWINS, digest(key)) ??
    cache.put(TWINS, digest(key), key.length, await frame.call('findTwinDrawings', gone, come));
  await frame.call('rememberTwinDrawings', twins);
  return twins;
}

/** Gives the new side with the old side's spelling of such images, and tells the frame of them. */
export async function withTwinDrawings(frame: TabFrame, sides: Sides, cache: RunCache): Promise<PlacedText[]> {
  const twins = new Map(await twinsIn(frame, sides, cache));
  if (twins.size === 0) return sides.after;
  const asBefore = (url: string): string => twins.get(unescaped(url))?.replace(/["\\]/g, '\\$&') ?? url;
  const respelled: Artifact<PlacedText['declarations']> = { name: `drawn-as ${digest([...twins].join())}` };
  return sides.after.map(({ declarations, ...sheet }) => ({
    ...sheet,
    declarations: cache.derive(respelled, declarations, () =>
      declarations.map((each) => ({ ...each, value: each.value.replace(DRAWING, asBefore) })),
    ),
  }));
}
