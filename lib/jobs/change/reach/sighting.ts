// What a page's first load showed, as far as it tells which edits can reach the page.
import { writeJson } from '../../../codecs/index.ts';
import type { StoredChange } from '../../../contracts/results/change.ts';
import type { Edit } from '../../../css/edits/find-edits.ts';
import { type Cascade, readCascades } from '../../../page/cascades/page-stylesheets.ts';
import type { GatherContext } from '../../../page/gather/context.ts';
import type { EvidenceSettings } from '../../../page/gather/evidence/evidence.ts';
import { FrameMap } from '../../../page/states/frame-map.ts';
import type { ElementTree } from '../../../page/states/in-page/numbering.ts';
import { scriptedNames, type ScriptEvidence } from '../../../page/states/scripted-names.ts';
import { digest } from '../../../text/digest.ts';
import { differingParts, identityOf } from '../edit-set.ts';

/** Of one snapshot. */
export interface Sighting {
  cascades: Pick<Cascade, 'sheets' | 'isEnabled'>[];
  /** Of each frame. Only their names are kept. */
  trees: ElementTree[];
  scripts: ScriptEvidence;
  /** Reading the scripts gave a notice, which a try has only if there is an edit. */
  hasScriptNotices: boolean;
}

export async function takeSighting(settings: EvidenceSettings, context: GatherContext): Promise<Sighting> {
  const [cascades, trees, scripts] = await Promise.all([
    readCascades(context),
    Promise.all(context.page.frames.map((frame) => frame.call('numberElements'))),
    scriptedNames(settings, context),
  ]);
  const { value, warnings, gaps } = scripts.open();
  return {
    cascades: cascades.open().value.map(({ sheets, isEnabled }) => ({ sheets, isEnabled })),
    trees: trees.map((tree) => ({ ...tree, parents: [], previous: [] })),
    scripts: value,
    hasScriptNotices: warnings.length + gaps.length > 0,
  };
}

/** The same for pages on which any swap of these stylesheets makes the same edits. */
export function cascadesKey(sightings: Sighting[], pairs: StoredChange['pairs']): string {
  const isReplaced = (textId: string): boolean => pairs.some((pair) => pair.textId === textId.split(' ')[0]);
  const keys = sightings
    .flatMap(({ cascades }) => cascades)
    .filter(({ sheets }) => sheets.some(({ textId }) => isReplaced(textId)))
    .map(({ sheets, isEnabled }) => {
      const replaced = sheets.map((sheet) => (isReplaced(sheet.textId) ? { ...sheet, textId: '' } : sheet));
      return writeJson([isEnabled, differingParts(sheets, replaced)[0]?.map(identityOf)]);
    });
  return digest(writeJson([[...new Set(keys)].sort(), pairs]));
}

/**
 * False only if each edit has a selector with a class that the page lacks, and that none of its scripts can add. A try
 * would then plan no state for it. Texts that differ without an edit are for the browser to compare.
 */
export function mayReach(edits: Edit[], sightings: Sighting[]): boolean {
  const maps = sightings.flatMap(({ trees, scripts }) => trees.map((tree) => new FrameMap(tree, scripts)));
  return (
    edits.length === 0 || edits.some(({ subject }) => !subject.resolved || maps.some((map) => map.waysOf(subject)))
  );
}
