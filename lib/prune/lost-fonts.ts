// Removing a `@font-face` changes no computed value, so the check of `prune` asks which elements name its family.
import type { TabFrame } from '../browser/engine.ts';
import type { JudgedDefinition } from '../contracts/results/report.ts';
import { definitionKey, keysNamedIn } from '../css/references.ts';
import { definitionLabel } from '../report/model/dead-definitions.ts';

interface LostFont {
  /** A short path to the first element that names it. */
  element: string;
  label: string;
}

export async function lostFonts(frames: TabFrame[], dropped: JudgedDefinition[]): Promise<LostFont[]> {
  const fonts = new Map(
    dropped.flatMap((each) => (each.kind === 'font-face' ? [[definitionKey(each.kind, each.name), each]] : [])),
  );
  if (fonts.size === 0) return [];
  const inUse = await Promise.all(frames.map((frame) => frame.call('fontFamilies')));
  return inUse.flat().flatMap(([families, element]) =>
    keysNamedIn(`font-family:${families}`).flatMap((key) => {
      const font = fonts.get(key);
      return font ? [{ element, label: definitionLabel(font) }] : [];
    }),
  );
}
