// What `prune --patch` prints.
import { append } from '../../collections/maps.ts';
import { countOf, formatBytes, formatCount } from '../../text/figures.ts';
import { andMore, firstOf } from '../../text/first-of.ts';
import { type Paint, paragraphLines, safeText, shortened, tableLines } from '../../text/terminal.ts';
import type { CompileCheck } from './compile-check.ts';
import type { FileEdit, Left, Patch } from './patch.ts';

const MAX_NAMED_SELECTORS = 3;

interface PatchOutput {
  /** The command that applies the patch. */
  applyCommand: string;
  maxLeftPlaces: number;
  paint: Paint;
}

const cutBytesOf = ({ byteCuts }: FileEdit): number => byteCuts.reduce((sum, [start, end]) => sum + end - start, 0);

function editLines(edits: FileEdit[], paint: Paint): string[] {
  const ifDefinitions = (cell: string): string[] => (edits.some((edit) => edit.definitionCount > 0) ? [cell] : []);
  const head = ['Source', 'Selectors deleted', ...ifDefinitions('Definitions'), 'Size'].map((cell) =>
    paint('bold', cell),
  );
  const rows = edits.map((edit) => [
    shortened(safeText(edit.name), 60),
    formatCount(edit.selectorCount),
    ...ifDefinitions(formatCount(edit.definitionCount)),
    `${formatBytes(edit.bytes.length)} → ${formatBytes(edit.bytes.length - cutBytesOf(edit))}`,
  ]);
  return edits.length > 0 ? tableLines([head, ...rows], 'lrrr') : [];
}

function importLines({ imports }: Patch, paint: Paint): string[] {
  const { deleted = [], unchecked = [] } = imports ?? {};
  const title = `Deleted ${countOf(deleted.length, 'import')}. Compiled without them, only unused CSS went:`;
  const rows = deleted.map(({ place, address, selectorCount }) => [
    `  ${shortened(safeText(address), 60)}`,
    shortened(safeText(place), 60),
    countOf(selectorCount, 'selector'),
  ]);
  return [
    ...(rows.length > 0 ? [paint('bold', title), ...tableLines(rows, 'llr')] : []),
    ...unchecked.map(({ entry, why }) =>
      paint('yellow', safeText(`The imports of ${entry} stay, since it was not compiled: ${shortened(why, 300)}.`)),
    ),
  ];
}

function leftLines(left: Left[], { maxLeftPlaces, paint }: PatchOutput): string[] {
  const selectorsByCause = new Map<string, string[]>();
  for (const { selector, place, reason, liveSelector } of left) {
    const cause = `${place} ${reason}${liveSelector === undefined ? '' : `: ${shortened(liveSelector, 60)}`}`;
    append(selectorsByCause, cause, selector);
  }
  const causes = [...selectorsByCause].sort(([, a], [, b]) => b.length - a.length);
  const lines = causes.slice(0, maxLeftPlaces).flatMap(([cause, selectors]) => {
    const named = selectors.map((selector) => shortened(safeText(selector), 40));
    return [`  ${firstOf(named, MAX_NAMED_SELECTORS)}`, `    ${paint('dim', safeText(cause))}`];
  });
  const hiddenCount = causes.length - maxLeftPlaces;
  if (hiddenCount > 0) lines.push(`  ${andMore(hiddenCount)}. Send the output to a file to see all places.`);
  const definitionCount = left.filter(({ isDefinition }) => isDefinition).length;
  const counts = [
    ...(left.length > definitionCount ? [countOf(left.length - definitionCount, 'unused selector')] : []),
    ...(definitionCount > 0 ? [countOf(definitionCount, 'unused definition')] : []),
  ];
  return left.length > 0 ? [paint('bold', `Left ${counts.join(' and ')}:`), ...lines] : [];
}

function checkLine({ entry, outcome, detail }: CompileCheck, paint: Paint): string {
  const [name, why] = [safeText(entry), shortened(safeText(detail), 300)];
  if (outcome === 'same') return paint('green', `Compiled ${name} with ${why}: only unused CSS went.`);
  if (outcome === 'different') return paint('red', `Compiled ${name} with the patch, and ${why}`);
  if (outcome === 'unchecked') return paint('red', `The patch could not be checked for ${name}: ${why}.`);
  return paint('yellow', `The patch was not compiled for ${name}: ${why}.`);
}

/** For a patch that is not written. */
export const checkLines = ({ checks }: Patch, paint: Paint): string[] => checks.map((check) => checkLine(check, paint));

function outcomeLine(patch: Patch, { applyCommand, paint }: PatchOutput): string {
  const { edits } = patch;
  if (edits.length === 0) return 'Nothing can be deleted from the sources, so the patch is empty.';
  const size = formatBytes(edits.reduce((sum, edit) => sum + cutBytesOf(edit), 0));
  return `${paint('bold', `The patch deletes ${size} from ${countOf(edits.length, 'file')}.`)} Apply it with: ${applyCommand}`;
}

export function patchLines(patch: Patch, output: PatchOutput): string[] {
  const { paint } = output;
  return paragraphLines([
    editLines(patch.edits, paint),
    importLines(patch, paint),
    leftLines(patch.left, output),
    patch.refusals.map(({ name, reason }) => paint('red', safeText(`Refused: ${name} ${reason}.`))),
    [...checkLines(patch, paint), outcomeLine(patch, output)],
  ]);
}
