import { handler as encodeJson } from '../../../functions/encode-json.ts';
import type { OptionsOf } from '../../args/option-schemas.ts';
import { dataFormatSchema } from '../../contracts/request/encoding.ts';
import { CheckCssError } from '../../contracts/errors.ts';
import { jobOfReport } from '../../contracts/job-name.ts';
import type { StoredRun } from '../../contracts/results/stored-run.ts';
import { customPropertyIn } from '../../css/custom-property-name.ts';
import { declarationSections } from '../../jobs/explain/declaration-sections.ts';
import { propertySections } from '../../report/model/property-sections.ts';
import type { Section } from '../../report/model/section.ts';
import { storedPropertyFacts } from '../../report/model/stored-property-facts.ts';
import { selectorFacts } from '../../report/model/selector-facts.ts';
import { textLines } from '../../report/formats/text.ts';
import { selectorFactSections } from '../../report/model/selector-fact-sections.ts';
import { painter } from '../../text/terminal.ts';
import { type Command, EXIT } from '../command.ts';
import { openGates } from '../gates.ts';
import { columnsOf, printMessageLines, printText, usesColor } from '../output.ts';
import { printCaveats, printEncoded, printReport } from '../print-report.ts';
import { openRunAs } from '../open-run.ts';

async function answerAbout(
  asked: string,
  stored: StoredRun,
  folder: string,
  all: boolean,
): Promise<{ facts: object; sections: Section[] }> {
  const property = customPropertyIn(asked);
  if (property !== undefined) {
    const facts = await storedPropertyFacts(stored, property);
    return { facts, sections: propertySections(facts, stored.report, { medium: 'terminal' }) };
  }
  const facts = await selectorFacts(stored, asked);
  const explained = facts.asked ? declarationSections(facts.asked, { medium: 'terminal', all }) : [];
  return { facts, sections: [...selectorFactSections(facts, stored.report, folder), ...explained] };
}

/** `-s`: what the run knows of these classes, selectors or custom properties, in place of the report. */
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
  const answers = await Promise.all(selectors.map((selector) => answerAbout(selector, stored, folder, all)));
  const facts = answers.map((answer) => answer.facts);
  const layout = { paint: painter(usesColor(process.stdout)), columns: columnsOf(process.stdout), all };
  const sections = answers.flatMap((answer) => answer.sections);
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
