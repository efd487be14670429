import { handler as encodeJson } from '../../../functions/encode-json.ts';
import type { OptionsOf } from '../../args/option-schemas.ts';
import { dataFormatSchema } from '../../contracts/request/encoding.ts';
import { CheckCssError } from '../../contracts/errors.ts';
import { jobOfReport } from '../../contracts/job-name.ts';
import type { StoredRun } from '../../contracts/results/stored-run.ts';
import { selectorFacts } from '../../report/model/selector-facts.ts';
import { textLines } from '../../report/formats/text.ts';
import { selectorFactSections } from '../../report/model/selector-fact-sections.ts';
import { painter } from '../../text/terminal.ts';
import { type Command, EXIT } from '../command.ts';
import { openGates } from '../gates.ts';
import { columnsOf, printMessageLines, printText, usesColor } from '../output.ts';
import { printCaveats, printEncoded, printReport } from '../print-report.ts';
import { openRunAs } from '../open-run.ts';

/** `-s`: what the run knows of these classes or selectors, in place of the report. */
async function printFacts(
  stored: StoredRun,
  folder: string,
  { selectors, format, all, failOn, baseline }: OptionsOf<'report'>,
): Promise<number> {
  const refusal = (message: string): CheckCssError => new CheckCssError('invalid-request', message);
  if (failOn.length > 0 || baseline !== undefined)
    throw refusal('Gates judge the whole run. Leave out -s, or the gates.');
  const isData = dataFormatSchema.safeParse(format).success;
  if (format !== 'text' && !isData)
    throw refusal(`With -s, use --format text, ${dataFormatSchema.options.join(', ')}.`);
  const { report } = stored;
  const facts = await Promise.all(selectors.map((selector) => selectorFacts(stored, selector)));
  const layout = { paint: painter(usesColor(process.stdout)), columns: columnsOf(process.stdout), all };
  const sections = facts.flatMap((each) => selectorFactSections(each, report, folder));
  if (isData) await printEncoded(await encodeJson({ value: facts, format, pretty: format === 'json' }));
  else await printText(`${textLines(sections, layout).join('\n')}\n`);
  printCaveats(report);
  return report.complete ? EXIT.done : EXIT.incomplete;
}

export const run: Command<'report'> = async ({ options, arguments: [folder = ''] }) => {
  const stored = await openRunAs(folder, options);
  if (options.selectors.length > 0) return printFacts(stored, folder, options);
  const [{ report }, { format, all }] = [stored, options];
  const gates = await openGates(options, jobOfReport(report));
  const { exitStatus, lines } = gates.judge(report);
  await printReport(report, { format, all, folder, baseline: gates.baseline });
  printMessageLines(lines);
  return exitStatus;
};
