// The edits between the two sides of a cascade, worked out once for all pages that have it.
import { writeJson } from '../../codecs/index.ts';
import type { EditList } from '../../contracts/results/change.ts';
import { keyframesNameOf, keyframesTexts } from '../../css/edits/declarations.ts';
import { type Edit, findEdits } from '../../css/edits/find-edits.ts';
import { digest } from '../../text/digest.ts';
import type { Artifact, RunCache } from '../../cache/run-cache.ts';
import { declarationsOf, type PlacedText } from './page-stylesheets.ts';

export interface EditSet {
  id: string;
  edits: Edit[];
  /** The old and the new text of each edited `@keyframes`, by name. */
  keyframes: [string, string[]][];
}

const EDIT_SET: Artifact<EditSet> = { name: 'edit-set' };
const BYTES_PER_EDIT = 2000;

export function editSetOf(sides: { before: PlacedText[]; after: PlacedText[] }, cache: RunCache): EditSet {
  const id = digest(
    writeJson(
      [sides.before, sides.after].map((side) => side.map(({ name, textId, atRules }) => [name, textId, atRules])),
    ),
  );
  const known = cache.find(EDIT_SET, id);
  if (known) return known;
  const [before, after] = [declarationsOf(sides.before, cache), declarationsOf(sides.after, cache)];
  const edits = findEdits(before, after);
  const names = new Set(edits.flatMap(({ subject }) => keyframesNameOf(subject) ?? []));
  const texts = [before, after].map(keyframesTexts);
  const editSet: EditSet = {
    id,
    edits,
    keyframes: [...names].map((name) => [name, texts.map((side) => side.get(name) ?? '')]),
  };
  return cache.put(EDIT_SET, id, edits.length * BYTES_PER_EDIT, editSet);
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
