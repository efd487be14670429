// A whole report as sections: its job's own, and those that every run has.
import path from 'node:path';
import { jobOfReport } from '../contracts/job-name.ts';
import type { Report } from '../contracts/results/report.ts';
import { runKeys } from '../contracts/results/run-keys.ts';
import { JOB_SECTIONS } from '../jobs/sections.ts';
import { countOf, formatCount } from '../text/figures.ts';
import { basisOf, viewName } from './model/basis.ts';
import { type Inline, link, place } from './model/inline.ts';
import { gapSections, warningSections } from './model/problems.ts';
import { type Reader, type Section, text } from './model/section.ts';
import { coverageSections, recordingSummary } from './model/recording.ts';
import { reachSection } from './model/reach.ts';

function storedFiles({ pages, gaps }: Report, { path: folder }: Reader): Section {
  if (folder === undefined || gaps.some(({ code }) => code === 'store-failed')) return text();
  const pictureCount = pages.reduce((sum, { screenshots }) => sum + screenshots.length, 0);
  const file = (key: string): Inline => place(path.join(folder, key));
  return text(
    ['Report: ', file(runKeys.htmlReport), ` and ${runKeys.report}`],
    pictureCount > 0 && [`${countOf(pictureCount, 'screenshot')}: `, file(runKeys.screenshot(''))],
  );
}

function basisLine(lead: string, report: Report, { medium }: Reader): Inline {
  const basis = [`${lead} `, link({ view: 'pages' }, basisOf(report))];
  if (medium !== 'viewer') return [basis, '.'];
  const skippedCount = report.pages.filter(({ status }) => status === 'skipped').length;
  return [
    basis,
    report.views.map((view, index) => `, ${index === 0 ? 'in ' : ''}${viewName(view)}`),
    report.complete ? '. No page failed. ' : '. ',
    skippedCount > 0 ? link({ view: 'pages', status: 'skipped' }, `${formatCount(skippedCount)} skipped.`) : '',
  ];
}

export function reportSections(report: Report, reader: Reader): Section[] {
  const job = JOB_SECTIONS[jobOfReport(report)];
  const body = job.body(report, reader);
  if (reader.medium === 'terminal') {
    const closing = job.closing?.(report, reader) ?? [];
    return [
      ...body,
      recordingSummary(report),
      ...coverageSections(report, reader),
      ...warningSections(report),
      ...gapSections(report),
      storedFiles(report, reader),
      ...closing,
      reachSection(report),
    ];
  }
  return [
    { kind: 'headline', content: job.headline(report), basis: basisLine(job.basisLead, report, reader) },
    ...gapSections(report, { title: 'This report is incomplete.', risk: `${job.risk} where it could not look.` }),
    reachSection(report),
    ...warningSections(report, reader.medium),
    recordingSummary(report),
    ...body,
    ...coverageSections(report, reader),
  ];
}
