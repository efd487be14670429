// What a report says of whole stylesheets.
import type { Report } from '../../contracts/results/report.ts';
import { fewPagesNote } from '../../report/model/advice-wording.ts';
import { basisOf } from '../../report/model/basis.ts';
import { code, type Inline, place, quiet, strong } from '../../report/model/inline.ts';
import { type JobSections, present, type Reader, type Section, text } from '../../report/model/section.ts';
import { countOf, formatBytes, formatCount, formatShare, formatShareOf } from '../../text/figures.ts';
import { usageOf } from '../../verdicts/shares.ts';
import { classAdvice } from './sections/class-advice.ts';
import { deadCssSections } from './sections/dead-css.ts';
import { stylesheetTable, usageDigest, usageFigures } from './sections/usage.ts';
import { wholeFileSections } from './sections/whole-files.ts';
import { asIfWhole, isPartial } from '../../verdicts/unaudited.ts';
import { deadWord } from '../../report/model/reach.ts';

function headline(report: Report): Inline {
  const { unused, probablyUnused, total } = usageOf(asIfWhole(report).stylesheets);
  if (total.rules === 0) return 'No CSS was judged';
  const guessed =
    probablyUnused.rules > 0
      ? `, and ${formatCount(probablyUnused.rules)} ${isPartial(report) ? 'that only a guess keeps' : 'probably unused'}`
      : '';
  const size = `${formatBytes(unused.bytes)}, ${formatShareOf(unused.bytes, total.bytes)}`;
  return [
    `${formatCount(unused.rules)} of ${countOf(total.rules, 'rule')} ${deadWord(report)}`,
    quiet(` (${size})${guessed}`),
  ];
}

function conclusion(report: Report, { path }: Reader): Section {
  const { auditedPageCount, stylesheets, classes } = asIfWhole(report);
  const { unused, probablyUnused, total } = usageOf(stylesheets);
  const unstyledCount = classes.filter(({ styled, count }) => !styled && count > 0).length;
  const share = `${formatShare(unused.bytes, total.bytes)} of the rules' ${formatBytes(total.bytes)} are unused`;
  // In a part of a site, the table's column of probably unused rules has the unseen ones too.
  const guessed = isPartial(report)
    ? `With ${formatCount(probablyUnused.rules)} that only a guess keeps, ${formatCount(unused.rules + probablyUnused.rules)} in all are probably unused (--all lists them).`
    : `Another ${formatShare(probablyUnused.bytes, total.bytes)} are probably unused: only a guess keeps them (--all lists them).`;
  return text(
    isPartial(report)
      ? strong(
          `${countOf(unused.rules, 'rule')} (${formatBytes(unused.bytes)}, ${formatShareOf(unused.bytes, total.bytes)}) not seen in use on ${basisOf(report)}.`,
        )
      : `${share}, judging by ${basisOf(report)}.${report.reach || report.sourceFileCount ? '' : ' Other pages may need them.'}`,
    probablyUnused.rules > 0 && guessed,
    fewPagesNote(auditedPageCount) ?? false,
    unstyledCount > 0 && `No stylesheet styles ${countOf(unstyledCount, 'class')} in the markup.`,
    path === undefined
      ? quiet('Every rule and class: add -p DIR or -f json. Where one is used: -s SELECTOR.')
      : quiet('All about one class: check-css report ', place(path), ' -s .NAME'),
  );
}

function pruneHint({ stylesheets }: Report): Section {
  const hint = [
    'To delete the unused rules, run ',
    code('check-css prune DIR --patch dead.patch'),
    ' on the folder of this report.',
  ];
  return text(usageOf(stylesheets).unused.rules > 0 && quiet(hint));
}

function whyNoStylesheet({ auditedPageCount, pages }: Report, { medium }: Reader): string {
  const notices = pages.flatMap(({ gaps, warnings }) => [...gaps, ...warnings]);
  const where = `on ${countOf(auditedPageCount, 'page')}`;
  return notices.some(({ message }) => /^(The|An inline) stylesheet /.test(message))
    ? `No stylesheet could be judged ${where}, for the reasons ${medium === 'terminal' ? 'below' : 'above'}.`
    : `No stylesheet was found ${where}.`;
}

export const judgeSections: JobSections = {
  headline,
  basisLead: 'The verdicts rest on',
  risk: 'What it calls unused may be used',
  body(report, reader) {
    const { stylesheets, auditedPageCount } = report;
    if (auditedPageCount === 0) return [];
    // The viewer's first screen is about classes, which it can show on their pages.
    const isViewer = reader.medium === 'viewer';
    const classes: Section[] = [classAdvice(report, reader), { kind: 'pictures', of: 'classes' }];
    if (stylesheets.length === 0) return [text(whyNoStylesheet(report, reader)), ...(isViewer ? classes : [])];
    const isTerminal = reader.medium === 'terminal';
    const rules = [
      isTerminal ? usageDigest(stylesheets) : stylesheetTable(asIfWhole(report), reader),
      ...deadCssSections(asIfWhole(report), reader),
      ...wholeFileSections(report),
    ];
    if (isViewer) return [usageFigures(stylesheets), pruneHint(report), ...classes, ...rules];
    return present(...rules, ...classes, isTerminal && conclusion(report, reader));
  },
};
