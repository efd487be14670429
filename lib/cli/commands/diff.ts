import { DIFF_RENDERERS } from '../../report/diff/diff-formats.ts';
import { diffReports } from '../../report/diff/diff.ts';
import { openRunIn } from '../../store/stored-run.ts';
import { type Command, EXIT } from '../command.ts';
import { printText, usesColor } from '../output.ts';

export const run: Command<'diff'> = async ({ options: { format }, arguments: [before = '', after = ''] }) => {
  const diff = diffReports((await openRunIn(before)).report, (await openRunIn(after)).report);
  await printText(DIFF_RENDERERS[format](diff, usesColor(process.stdout)));
  return diff.complete ? EXIT.done : EXIT.incomplete;
};
