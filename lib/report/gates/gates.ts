// Checks a report against the rules of `--fail-on`.
import { type JobName, jobOfReport } from '../../contracts/job-name.ts';
import type { Budget, Check, Gate } from '../../contracts/request/gate.ts';
import type { Page } from '../../contracts/results/page-result.ts';
import type { JudgedStylesheet, Report } from '../../contracts/results/report.ts';
import { NOT_IN_SERVED_HTML } from '../../contracts/request/static.ts';
import type { Verdict } from '../../contracts/results/verdict.ts';
import { ruleStatus, usageOf } from '../../verdicts/shares.ts';
import { matchCountIn } from '../model/counts.ts';
import { deadRules } from '../model/dead-rules.ts';
import { diffSelectors, placeOfChange } from '../diff/diff-selectors.ts';
import { countOf, formatBytes, formatCount } from '../../text/figures.ts';
import { formatPlace, type Place, placeOf, selectorText } from '../model/places.ts';
import { dependencyOf } from '../model/source-totals.ts';
import { asIfWhole } from '../../verdicts/unaudited.ts';
import { isLeftOutByCrawl } from '../../contracts/results/notice.ts';
import { judgeChange, type Leniency } from './change-gate.ts';
import type { Ruling } from './ruling.ts';

export interface GateOutcome extends Ruling {
  gate: Gate;
}

/**
 * Words an unused selector with its place, and warns where that source line is still needed. A loop may make live rules
 * from it, and `.base { … }` makes the live `.base, .card { … }` if `.card` extends it.
 */
function placer({ stylesheets }: Report): (selector: string, place: Place) => string {
  const neededLines = new Set(
    stylesheets.flatMap((sheet) =>
      sheet.rules.flatMap((rule) =>
        rule.original && ruleStatus(rule) !== 'unused' ? formatPlace(placeOf(rule, sheet)) : [],
      ),
    ),
  );
  return (selector, place) => {
    const line = formatPlace(place);
    return `${selector} (${line}${neededLines.has(line) ? ', a line that also makes CSS in use' : ''})`;
  };
}

function unusedSelectors(report: Report): string[] {
  const { selectors, stylesheets } = report;
  const isUnused = ({ status }: Verdict): boolean => status === 'unused';
  const withPlace = placer(report);
  const rules = stylesheets.flatMap((sheet) =>
    sheet.rules
      .filter((rule) => rule.selectors.some(isUnused))
      .map((rule) => ({ rule, sheet, isDependency: dependencyOf(rule, sheet) !== undefined })),
  );
  const placed = rules
    .sort((a, b) => Number(a.isDependency) - Number(b.isDependency))
    .flatMap(({ rule, sheet }) =>
      rule.selectors.filter(isUnused).map(({ selector }) => withPlace(selector, placeOf(rule, sheet))),
    );
  return [...selectors.filter(isUnused).map(({ selector }) => selector), ...placed];
}

const CHECKS: Record<
  Exclude<Check, 'change'>,
  { adjective: string; offenders(report: Report, baseline?: Report): string[] }
> = {
  unused: { adjective: 'unused', offenders: unusedSelectors },
  match: {
    adjective: 'matching',
    offenders: ({ selectors }) =>
      selectors
        .filter(({ count }) => count > 0)
        .map(
          ({ selector, count, pageCount }) => `${selector} (${formatCount(count)} on ${countOf(pageCount, 'page')})`,
        ),
  },
  'no-match': {
    adjective: 'unmatched',
    offenders: ({ selectors }) => selectors.filter(({ count }) => count === 0).map(({ selector }) => selector),
  },
  'new-unused': {
    adjective: 'newly unused',
    offenders(report, baseline = { ...report, selectors: [], stylesheets: [] }) {
      const withPlace = placer(report);
      return diffSelectors(baseline, report).newlyUnused.map(({ selector, place }) =>
        place ? withPlace(selector, placeOfChange(place)) : selector,
      );
    },
  },
};

/** What a broken budget is spent on. */
function overBudget(budget: Budget, report: Report): string[] {
  if (budget === 'matches') return CHECKS.match.offenders(report);
  const withPlace = placer(report);
  return deadRules(report.stylesheets, 'unused').map(({ rule, place }) => withPlace(selectorText(rule), place));
}

function measure(budget: Budget, report: Report): [amount: number, finding: string] {
  const { unused, total } = usageOf(report.stylesheets);
  const percent = total.bytes === 0 ? 0 : (100 * unused.bytes) / total.bytes;
  const matchCount = matchCountIn(report);
  const amounts: Record<Budget, [number, string]> = {
    'unused-bytes': [unused.bytes, `${formatBytes(unused.bytes)} of rules are unused`],
    'unused-rules': [unused.rules, countOf(unused.rules, 'unused rule')],
    'unused-percent': [percent, `${percent.toFixed(1)}% of the rules' bytes are unused`],
    matches: [matchCount, countOf(matchCount, 'match')],
  };
  return amounts[budget];
}

function missesOwnStylesheet({ finalUrl, warnings }: Page): boolean {
  const start = `The stylesheet ${URL.parse(finalUrl)?.origin}/`;
  return warnings.some(({ code, message }) => code === 'resource-missing' && message.startsWith(start));
}

function stylesheetDoubt({ stylesheets, pages }: Report): string | undefined {
  const judged = stylesheets.filter(({ rules }) => rules.some((rule) => ruleStatus(rule) !== 'unknown'));
  // A stray inline style, or a font's stylesheet from elsewhere, does not stand in for the site's own files.
  const isOwnFile = ({ url, firstPage }: JudgedStylesheet): boolean =>
    url !== null && URL.parse(url)?.origin === URL.parse(firstPage)?.origin;
  if (!judged.some(isOwnFile) && pages.some(missesOwnStylesheet)) return "none of the site's stylesheet files loaded";
  return judged.length === 0 ? 'no stylesheet was judged' : undefined;
}

function staticDoubt({ selectors }: Report, { kind }: Gate): string | undefined {
  const isOpen = /^(new-)?unused$/.test(kind) && selectors.some(({ reason }) => reason === NOT_IN_SERVED_HTML.reason);
  return isOpen ? '--static cannot tell whether a selector without a match is unused' : undefined;
}

const DOUBTS: Record<JobName, (report: Report, gate: Gate) => string | undefined> = {
  count: staticDoubt,
  explain: () => undefined,
  judge: stylesheetDoubt,
  change: () => undefined,
};

/** Why a report could pass a gate without having looked at what the gate is about. */
function whyUndecided(report: Report, gate: Gate): string | undefined {
  if (!report.complete) return 'the run is incomplete';
  if (report.auditedPageCount === 0) return 'no page was audited';
  return DOUBTS[jobOfReport(report)](report, gate);
}

function outcomeOf(gate: Gate, report: Report, baseline: Report | undefined, leniency: Leniency): GateOutcome {
  const doubt = whyUndecided(report, gate);
  if (doubt) return { gate, result: 'undecided', finding: doubt, offenders: [] };
  if ('limit' in gate) {
    const [amount, finding] = measure(gate.kind, report);
    if (amount <= gate.limit) return { gate, result: 'passed', finding, offenders: [] };
    return { gate, result: 'failed', finding, offenders: overBudget(gate.kind, report) };
  }
  if (gate.kind === 'change') return { gate, ...judgeChange(report, leniency) };
  const check = CHECKS[gate.kind];
  const offenders = check.offenders(report, baseline);
  const finding = countOf(offenders.length, `${check.adjective} selector`);
  return { gate, result: offenders.length > 0 ? 'failed' : 'passed', finding, offenders };
}

/** A gate destroys nothing, so it counts what was not seen in use as unused. "No match" speaks of every page, though. */
export function judgeGate(gate: Gate, report: Report, baseline?: Report, leniency: Leniency = {}): GateOutcome {
  const outcome = outcomeOf(gate, asIfWhole(report), baseline && asIfWhole(baseline), leniency);
  const limitsMatches = gate.kind === 'match' || gate.kind === 'matches';
  const leftOut = report.reach?.by === 'user' ? undefined : report.warnings.find(isLeftOutByCrawl);
  if (outcome.result !== 'passed' || !limitsMatches || !leftOut) return outcome;
  const finding = `the crawl left pages out. ${leftOut.message} If they do not count, pass --whole-site`;
  return { ...outcome, result: 'undecided', finding };
}
