// What a report says when it has seen only a part of the site.
import type { Notice } from '../../contracts/results/notice.ts';
import type { Report } from '../../contracts/results/report.ts';
import { isPartial, isUnaudited } from '../../verdicts/unaudited.ts';
import { code, type Inline, quiet, quote, strong } from './inline.ts';
import { group, list, present, type Section, text } from './section.ts';

const SHOWN_REASONS = 2;
const MAX_REASON_LENGTH = 400;
const BEHIND_AN_ACT = ['form', 'post', 'login', 'acting-link'];
const NOT_CERTAIN = 'Not yet certain, since a part of the site was not seen';

/** What to call CSS that nothing keeps. */
export const deadWord = (report: Pick<Report, 'reach'>): string => (isPartial(report) ? 'not seen in use' : 'unused');

/** None if no verdict hangs on them. */
function reasonsThatMatter({ reach, selectors, stylesheets, definitions = [] }: Report): Notice[] {
  const isAnyUnaudited =
    [selectors, definitions].some((verdicts) => verdicts.some(isUnaudited)) ||
    stylesheets.some(({ rules }) => rules.some((rule) => rule.selectors.some(isUnaudited)));
  return isAnyUnaudited ? (reach?.reasons ?? []) : [];
}

function nextSteps(reasons: Notice[], { recording }: Report): [option: string, effect: string][] {
  const has = (wanted: string): boolean => reasons.some((reason) => reason.code === wanted);
  return present<[string, string]>(
    has('unaudited-files') && ['check-css FOLDER', "audits all pages of the site's folder"],
    has('unaudited-links') && ['--crawl', 'audits the linked pages too'],
    has('recorded-links') && ['--urls FILE', 'audits a list of pages, such as those that only recorded states link to'],
    !recording && BEHIND_AN_ACT.some(has) && ['--recording DIR', 'adds what your tests reach, behind forms and logins'],
    ['--source DIR', 'lets your templates and code stand for the rest'],
    ['--whole-site', 'says that nothing else uses this CSS, also for report and prune'],
  );
}

/** Why what was not seen in use is not called unused, and what to do next. */
export function reachSection(report: Report): Section {
  const reasons = reasonsThatMatter(report);
  if (reasons.length === 0) return text();
  const restCount = reasons.length - SHOWN_REASONS;
  const why = reasons.slice(0, SHOWN_REASONS).map(({ message }): Inline => quote(message, MAX_REASON_LENGTH));
  return group(
    text([strong(NOT_CERTAIN), ':']),
    list(restCount > 0 ? [...why, quiet(`and ${restCount} more, under "reach" in the JSON`)] : why),
    text([strong('To be certain'), ':']),
    list(nextSteps(reasons, report).map(([option, effect]) => [code(option), ` ${effect}`])),
  );
}

/** The same as plain text, for the formats that have no sections. */
export function reachLines(report: Report): string[] {
  const reasons = reasonsThatMatter(report);
  if (reasons.length === 0) return [];
  const why = reasons.slice(0, SHOWN_REASONS).map(({ message }) => message);
  const steps = nextSteps(reasons, report).map((step) => step.join(' '));
  return [`${NOT_CERTAIN}. ${why.join(' ')}`, `To be certain: ${steps.join('; ')}.`];
}
