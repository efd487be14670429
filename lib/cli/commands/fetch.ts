import { CheckCssError } from '../../contracts/errors.ts';
import { countOf } from '../../text/figures.ts';
import { openRunFolder } from '../../run/run-folder.ts';
import { type Command, EXIT } from '../command.ts';
import { printMessage } from '../output.ts';
import { showProgress } from '../progress.ts';
import { clientFor, downloadRun } from '../service-client.ts';

export const run: Command<'fetch'> = async ({ arguments: [url = '', id = '', path = id] }) => {
  const client = clientFor(url);
  const { onProgress, end } = showProgress();
  const audit = await client.wait(id, { onProgress: ({ progress }) => onProgress(progress) }).finally(end);
  if (audit.complete === undefined) {
    throw new CheckCssError('report-unavailable', `The audit ${id} was cancelled, and left no report.`);
  }
  const folder = await openRunFolder(path);
  await downloadRun(client, id, folder.store).finally(() => folder.release());
  const pages = countOf(audit.progress.done, 'page');
  printMessage(`Fetched ${pages} into ${path}.${audit.complete ? '' : ' The run is incomplete.'}`);
  return EXIT.done;
};
