// What a report says of one custom property. The HTML report bundles it too.
import type { DefinitionReason } from '../../contracts/results/reason.ts';
import type { Report } from '../../contracts/results/report.ts';
import { countOf, formatCount } from '../../text/figures.ts';
import { isDead, shareOf } from '../../verdicts/shares.ts';
import { code, type Inline, joined, link, page, place, quiet, SHARE_TONES, strong, toned } from './inline.ts';
import { evidencePlace, formatPlace } from './places.ts';
import type { OutsideUse, PropertyFacts, PropertyUse } from './property-facts.ts';
import { list, type Reader, type Section, table, text } from './section.ts';
import { shareName } from './verdict-wording.ts';

const SHOWN_ROWS = 10;
const MAX_SELECTOR_WIDTH = 70;
const MAX_DECLARATION_WIDTH = 90;

type Basis = Pick<Report, 'auditedPageCount' | 'complete' | 'definitions'>;

/** Each goes on from the property's name. */
const NAMED_BY: Record<DefinitionReason, string> = {
  rule: 'is read by a rule',
  'at-rule': 'is read by an at-rule',
  markup: 'is read by a style attribute or other markup',
  script: 'may be read or set by a script',
  source: "may be read or set by the project's sources",
  'late-stylesheet': 'may be read by a stylesheet that was not loaded',
  safelist: 'is safelisted',
  browser: 'is read by the browser',
  unaudited: 'may be read by a page or state that was not audited',
};

export const propertyLink = (name: string): Inline => link({ view: 'property', name }, code(name));

const through = (names: string[]): Inline => ['through ', joined(names.map(propertyLink), ' → ', 4)];

/** Only the run's verdict may say that nothing reads it: that has also seen scripts, sources and late stylesheets. */
function standing({ property, verdict, setBy, readBy, outside }: PropertyFacts, report: Basis): Inline {
  const name = strong(code(property));
  if (!verdict) {
    if (setBy.length === 0 || report.definitions) {
      const rest = 'A style attribute or a script may set it, and scripts were not searched for it.';
      return [name, ` is set by no ${setBy.length === 0 ? 'audited stylesheet' : 'style rule'}. ${rest}`];
    }
    return [
      name,
      ' has no verdict: this run did not look for it in style attributes and scripts. Audit again for that.',
    ];
  }
  const share = shareOf(verdict);
  const word = toned(SHARE_TONES[share], share === 'possible' ? 'possibly used' : shareName(share));
  if (verdict.reason === null) {
    const seen = readBy.length > 0 ? 'only unused CSS reads it' : 'nothing reads it';
    const basis = report.complete ? 'judging by' : 'as far as an incomplete run saw, on';
    return [name, ' is ', word, `: ${seen}, ${basis} ${countOf(report.auditedPageCount, 'page')}.`];
  }
  const isListed =
    ['rule', 'at-rule'].includes(verdict.reason) || outside.some(({ reason }) => reason === verdict.reason);
  const where =
    verdict.evidence && verdict.reason !== 'unaudited' ? [' (', place(evidencePlace(verdict.evidence)), ')'] : '';
  return [name, ' is ', word, isListed ? '' : [`: it ${NAMED_BY[verdict.reason]}`, where], '.'];
}

function figures({ setBy, readBy, pages }: PropertyFacts, { auditedPageCount }: Basis): Inline {
  const indirectCount = readBy.filter((use) => use.through.length > 0).length;
  const places = (count: number): string => (count === 0 ? 'nowhere' : `in ${countOf(count, 'place')}`);
  return [
    `The audited stylesheets set it ${places(setBy.length)}, and read it ${places(readBy.length - indirectCount)}`,
    indirectCount > 0 ? `, and in ${formatCount(indirectCount)} more through other properties.` : '.',
    pages.length > 0
      ? ` Those rules match on ${formatCount(pages.length)} of ${countOf(auditedPageCount, 'page')}.`
      : '',
  ];
}

function holderOf({ selector, context }: PropertyUse): Inline {
  const around = code(context.join(' '), MAX_SELECTOR_WIDTH);
  if (selector === undefined) return context.length > 0 ? around : '';
  return [code(selector, MAX_SELECTOR_WIDTH), context.length > 0 ? [' in ', around] : ''];
}

function whereOf({ share, pages: [first], pageCount }: PropertyUse): Inline {
  if (pageCount === 0) return { kind: 'share', share };
  return first === undefined || pageCount > 1 ? countOf(pageCount, 'page') : page(first);
}

function useTable(title: string, uses: PropertyUse[], property: string, { medium }: Pick<Reader, 'medium'>): Section {
  const remarks = (use: PropertyUse): Inline[] => [
    ...(use.through.length > 0 ? [through(use.through)] : []),
    ...(use.isFallback ? ['as a fallback'] : []),
  ];
  const declared = (use: PropertyUse): Inline => code(use.text, MAX_DECLARATION_WIDTH);
  const linked = (use: PropertyUse): Inline =>
    use.sets === undefined || use.sets === property
      ? declared(use)
      : link({ view: 'property', name: use.sets }, declared(use));
  const remarked = (use: PropertyUse): Inline => remarks(use).map((remark) => [', ', remark]);
  return table(uses, {
    title,
    shownCount: SHOWN_ROWS,
    columns: [
      { heading: 'Declaration', cell: linked },
      { heading: 'Place', isMinor: true, cell: (use) => place(formatPlace(use.place)) },
      { heading: 'Matches on', cell: whereOf },
    ],
    sentence: (use) => {
      const holder = holderOf(use);
      return holder === '' ? declared(use) : [holder, ' { ', declared(use), ' }'];
    },
    detail: (use) =>
      medium === 'terminal'
        ? [place(formatPlace(use.place)), ', ', use.pageCount > 0 ? 'on ' : '', whereOf(use), remarked(use)]
        : joined(
            [holderOf(use), ...remarks(use)].filter((part) => part !== ''),
            ', ',
          ),
  });
}

function outsideTable({ outside }: PropertyFacts): Section {
  const where = ({ reason, evidence, firstPage, pageCount }: OutsideUse): Inline => {
    if (evidence) return [' at ', place(evidencePlace(evidence, firstPage))];
    if (reason !== 'markup') return '';
    return [' on ', page(firstPage), pageCount > 1 ? ` and ${countOf(pageCount - 1, 'other page')}` : ''];
  };
  return table(outside, {
    title: 'Outside the stylesheets',
    shownCount: SHOWN_ROWS,
    columns: [{ heading: 'Use', cell: (use) => [propertyLink(use.name), ` ${NAMED_BY[use.reason]}`, where(use)] }],
    detail: ({ evidence }) => evidence && code(evidence.text.trim()),
  });
}

export function propertySections(facts: PropertyFacts, report: Basis, reader: Pick<Reader, 'medium'>): Section[] {
  const { property, setBy, readBy, cycle, pages } = facts;
  const isInCycle = cycle !== undefined && readBy.some(({ sets, share }) => sets === property && !isDead(share));
  return [
    text(
      standing(facts, report),
      figures(facts, report),
      isInCycle &&
        quiet(
          ['It depends on itself', cycle.length > 0 ? [' ', through(cycle)] : '', '.'],
          ' It is invalid on an element that has that whole cycle.',
        ),
    ),
    useTable('Set by', setBy, property, reader),
    useTable(
      'Read by',
      readBy.filter((use) => use.through.length === 0),
      property,
      reader,
    ),
    useTable(
      'May be read through other properties by',
      readBy.filter((use) => use.through.length > 0),
      property,
      reader,
    ),
    outsideTable(facts),
    list(
      pages.map((url) => page(url)),
      { title: 'Pages on which a rule reads it', shownCount: SHOWN_ROWS },
    ),
  ];
}
