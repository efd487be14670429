// The edits between the two sides of a cascade, worked out once for all pages that have it.
import { LRUCache } from 'lru-cache';
import { writeJson } from '../../codecs/index.ts';
import type { EditList } from '../../contracts/results/change.ts';
import { keyframesNameOf, keyframesTexts } from '../../css/edits/declarations.ts';
import { type Edit, findEdits } from '../../css/edits/find-edits.ts';
import { digest } from '../../text/digest.ts';
import { declarationsOf, type PlacedText } from './page-stylesheets.ts';

export interface EditSet {
  id: string;
  edits: Edit[];
  /** The old and the new text of each edited `@keyframes`, by name. */
  keyframes: [string, string[]][];
}

const editSets = new LRUCache<string, EditSet>({ max: 16 });

export function editSetOf(sides: { before: PlacedText[]; after: PlacedText[] }): EditSet {
  const id = digest(
    writeJson(
      [sides.before, sides.after].map((side) => side.map(({ name, textId, atRules }) => [name, textId, atRules])),
    ),
  );
  const known = editSets.get(id);
  if (known) return known;
  const [before, after] = [declarationsOf(sides.before), declarationsOf(sides.after)];
  const edits = findEdits(before, after);
  const names = new Set(edits.flatMap(({ subject }) => keyframesNameOf(subject) ?? []));
  const texts = [before, after].map(keyframesTexts);
  const editSet: EditSet = {
    id,
    edits,
    keyframes: [...names].map((name) => [name, texts.map((side) => side.get(name) ?? '')]),
  };
  editSets.set(id, editSet);
  return editSet;
}

export function editListOf({ edits }: EditSet): EditList {
  return edits.map(({ kind, subject: { key, selector, atRules, stylesheet, line } }) => ({
    key: digest(`${stylesheet} ${key}`),
    selector,
    edit: kind,
    atRules,
    stylesheet,
    line,
  }));
}
