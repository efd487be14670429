// The classes to change freely, and those not to touch.
import { append } from '../../../collections/maps.ts';
import type { Report } from '../../../contracts/results/report.ts';
import { adviceNames, type AdvisedClass, classesAdvised, fewPagesNote } from '../../../report/model/advice-wording.ts';
import { code, type Inline, joined, link, quiet, strong, type Tone, toned } from '../../../report/model/inline.ts';
import { group, list, type Reader, type Section, text } from '../../../report/model/section.ts';
import { countOf, formatCount } from '../../../text/figures.ts';
import { shortened } from '../../../text/terminal.ts';
import { type Advice, isHook } from '../../../verdicts/advice.ts';

const SHOWN_CLASSES = 4;
const MAX_NAME_WIDTH = 34;
const MAX_NAMES_WIDTH = 44;

const ADVICES: { advice: Advice; tone: Tone; meaning: string }[] = [
  { advice: 'change-freely', tone: 'good', meaning: 'Unused or on few pages, and no script needs them.' },
  { advice: 'do-not-touch', tone: 'bad', meaning: 'On much of the site, or a script needs them.' },
];

/** A class's reason, without its figures. */
function kindOf(advised: AdvisedClass, { auditedPageCount }: Report): string {
  const { pageCount, impact } = advised;
  if (impact === 'critical') return pageCount === auditedPageCount ? 'on every page' : 'on most pages';
  if (isHook(advised)) return 'named by a script';
  if (pageCount === 0) return 'on no page';
  return pageCount === 1 ? 'on one page only' : 'on a few pages';
}

function examplesOf(classes: AdvisedClass[]): Inline {
  const names = classes.slice(0, SHOWN_CLASSES).map(({ name }) => `.${shortened(name, MAX_NAME_WIDTH)}`);
  while (names.length > 1 && names.join(' ').length > MAX_NAMES_WIDTH) names.pop();
  const examples = names.map((name) => code(name));
  return quiet(joined(examples, ' '), classes.length > names.length ? ' …' : '');
}

/** A line for each kind of reason. */
function digestRows(classes: AdvisedClass[], report: Report): Inline[] {
  const byKind = new Map<string, AdvisedClass[]>();
  for (const each of classes) {
    const kind = kindOf(each, report);
    append(byKind, kind, each);
  }
  const width = Math.max(5, formatCount(classes.length).length);
  return [...byKind].map(([kind, same]) => [
    `${formatCount(same.length).padStart(width)}  ${kind.padEnd(17)}  `,
    examplesOf(same),
  ]);
}

export function classAdvice(report: Report, { medium }: Reader): Section {
  const caveat = fewPagesNote(report.auditedPageCount);
  const sections = ADVICES.map(({ advice, tone, meaning }) => {
    const [title, classes] = [adviceNames(report)[advice], classesAdvised(advice, report, report.pages[0]?.finalUrl)];
    const label = countOf(classes.length, 'class');
    if (medium === 'terminal')
      return group(text([toned(tone, strong(title)), `: ${label}`]), list(digestRows(classes, report)));
    // A card leads to the view that has them all.
    const listed = medium === 'viewer' ? classes.slice(0, SHOWN_CLASSES) : classes;
    const rows = listed.map(({ name, reason }) => [
      link({ view: 'class', name }, code(`.${name}`)),
      medium === 'viewer' ? ' ' : ': ',
      quiet(reason),
    ]);
    const card = {
      advice,
      label,
      target: { view: 'classes', advice },
      meaning: advice === 'change-freely' ? (caveat ?? meaning) : meaning,
    };
    return list(rows, { title, card });
  });
  return group(medium === 'comment' && report.classes.length > 0 && text(caveat ?? false), ...sections);
}
