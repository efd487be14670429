// What `check-css report DIR -s SELECTOR` prints.
import type { Report } from '../../contracts/results/report.ts';
import { countOf, formatCount } from '../../text/figures.ts';
import { andMore } from '../../text/first-of.ts';
import { classShare, ruleShare, shareOf } from '../../verdicts/shares.ts';
import { adviceNames, adviceReason } from './advice-wording.ts';
import { basisOf } from './basis.ts';
import { code, type Inline, joined, page, place, quiet, SHARE_TONES, strong, toned } from './inline.ts';
import { evidenceClaim, evidencePlaces, evidenceWording, type Kept } from './evidence-wording.ts';
import { formatPlace } from './places.ts';
import { reachedLines } from './recording.ts';
import { type Section, table, text } from './section.ts';
import type { SelectorFacts } from './selector-facts.ts';
import { expressionOf } from './top-evidence.ts';
import { shareName } from './verdict-wording.ts';
import { builtNameSections, writtenInSections } from './written-in.ts';

const SHOWN_ROWS = 10;
const SHOWN_RULES = 20;

function verdict({ selector, class: judged, asked, pages, rules }: SelectorFacts, report: Report): Section {
  const share = judged ? classShare(judged) : ruleShare({ selectors: asked ? [asked] : rules });
  const count = pages.reduce((sum, each) => sum + each.count, 0);
  const spread = `: ${countOf(count, 'element')} on ${formatCount(pages.length)} of ${countOf(report.auditedPageCount, 'page')}`;
  const name = toned(SHARE_TONES[share], share === 'possible' ? 'possibly used' : shareName(share));
  return text(
    [strong(code(selector)), ' is ', name, count > 0 ? spread : `, judging by ${basisOf(report)}`, '.'],
    !!judged && [
      `${adviceNames(report)[judged.advice]}: `,
      adviceReason(judged, report.auditedPageCount, report.pages[0]?.finalUrl),
      '.',
    ],
    judged?.styled === false && 'No stylesheet styles it.',
  );
}

function reachedList({ asked, rules }: SelectorFacts, path: string | undefined): Section {
  const reached = new Map((asked ? [asked] : rules).map(({ selector, reachedIn }) => [selector, reachedIn]));
  const lines = [...reached].flatMap(([selector, reachedIn]) =>
    reachedIn ? [reachedLines(selector, reachedIn, { path })] : [],
  );
  return text(
    ...lines.slice(0, SHOWN_ROWS).flat(),
    lines.length > SHOWN_ROWS && quiet(andMore(lines.length - SHOWN_ROWS)),
  );
}

function pageTable({ pages }: SelectorFacts): Section {
  return table(pages, {
    title: 'Pages',
    shownCount: SHOWN_ROWS,
    columns: [
      { heading: 'Elements', role: 'number', cell: ({ count }) => formatCount(count) },
      { heading: 'Page', role: 'name', cell: ({ url }) => page(url) },
    ],
  });
}

function detailOf(rule: SelectorFacts['rules'][number]): Inline {
  if (rule.count > 0) return ` (${formatCount(rule.count)})`;
  return rule.reason === null || shareOf(rule) === 'probablyUnused' ? '' : [' (', code(rule.reason), ')'];
}

function ruleTable({ rules }: SelectorFacts): Section {
  return table(rules, {
    title: 'Rules',
    shownCount: SHOWN_RULES,
    columns: [
      { heading: 'Place', cell: (rule) => place(formatPlace(rule.place)) },
      { heading: 'Status', cell: (rule) => [{ kind: 'share', share: shareOf(rule) }, detailOf(rule)] },
      // The selector comes last and whole, since long ones often differ only in their middle.
      {
        heading: 'Selector',
        cell: ({ selector, context }) => [
          code(selector),
          context.length > 0 ? quiet(' in ', code(context.join(' '))) : '',
        ],
      },
    ],
  });
}

/** Each piece of evidence once, with the first selector that it keeps. */
function evidenceTable({ asked, rules }: SelectorFacts, { pages }: Report): Section {
  const kept = new Map<string, Kept & { selectors: Inline[] }>();
  for (const { evidence, selector } of asked ? [asked] : rules) {
    if (!evidence) continue;
    const key = [
      expressionOf(evidence),
      evidence.supplies?.change,
      evidence.supplies?.part,
      evidence.missingNames?.join(),
    ].join(' ');
    if (!kept.get(key)?.selectors.push(code(selector)))
      kept.set(key, { selector, evidence, selectors: [code(selector)] });
  }
  return table([...kept.values()], {
    title: 'Evidence',
    shownCount: SHOWN_ROWS,
    columns: [
      {
        heading: 'Evidence',
        cell: (each) => [
          evidencePlaces(each.evidence, pages[0]?.finalUrl),
          [' keeps ', joined(each.selectors, ', ', 1)],
          `, by ${evidenceWording(each).means}`,
        ],
      },
    ],
    detail: (each) => [evidenceClaim(each), code(each.evidence.text.trim())],
  });
}

export function selectorFactSections(facts: SelectorFacts, report: Report, path?: string): Section[] {
  const writtenIn =
    facts.class && report.sourceFileCount === undefined
      ? [text(quiet('To see where your templates and code write it, audit with --source DIR.'))]
      : writtenInSections(facts.selector, facts.class ?? facts.asked ?? {}, { isOnScreen: true });
  return [
    verdict(facts, report),
    ...builtNameSections(facts.selector, facts.builtNames),
    reachedList(facts, path),
    pageTable(facts),
    ruleTable(facts),
    evidenceTable(facts, report),
    ...writtenIn,
  ];
}
