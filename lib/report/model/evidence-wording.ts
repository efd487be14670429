// How reports put evidence: what a selector lacks, what could supply it, and where. The HTML report bundles it too.
import type { JudgedClass } from '../../contracts/results/report.ts';
import type { Evidence, Supply, Verdict } from '../../contracts/results/verdict.ts';
import { indexOfWholeName } from '../../text/whole-name.ts';
import { code, type Inline, joined, place, quiet } from './inline.ts';
import { builtPlace, originalPlace } from './places.ts';

/** A selector, and the evidence that keeps it. */
export interface Kept {
  selector: string;
  evidence: Evidence;
}

interface Wording {
  /** Stands over the quote. */
  claim: string;
  /** Goes on from `keeps 3 rules, by`. */
  means: string;
}

const NAME_WORDINGS = {
  spelled: { claim: 'Spells the name in full', means: 'a name' },
  unspelled: { claim: 'Could build, copy or imply the name', means: 'a name that it does not spell' },
  pattern: { claim: 'Could build a name of that pattern', means: 'a pattern' },
  guess: { claim: 'Could make any such name', means: 'a guess' },
  alters: { claim: 'Could take the name off an element, or put it on', means: 'changing names' },
  /** Runs of earlier releases do not say what the code supplies. */
  unsaid: { claim: 'Could make the change that the selector needs', means: 'a change to the page' },
} satisfies Record<string, Wording>;

const CHANGE_WORDINGS: Record<Exclude<Supply['change'], 'adds' | 'alters'>, Wording & { lack: string }> = {
  creates: { lack: 'such an element', claim: 'Could make new elements', means: 'making elements' },
  reshapes: {
    lack: 'an element with such siblings or children',
    claim: 'Could add or remove children',
    means: 'adding or removing children',
  },
  moves: {
    lack: 'its elements in this arrangement',
    claim: 'Could move elements, or copy their markup',
    means: 'moving elements',
  },
  'attaches-shadows': { lack: 'a shadow host', claim: 'Could attach a shadow tree', means: 'making shadow trees' },
  'recalls-classes': {
    lack: 'a class on the root',
    claim: 'Could give the root a class that was stored',
    means: 'a stored class',
  },
};

/** Such as `(a message that the page received)`, which stands in place of a quote. */
const isDescription = (text: string): boolean => /^\([a-z']+ [a-z].*\)$/s.test(text);

const nameOfPart = (part: string): string => part.replace(/^[.#]|^\[(.*)\]$|^::part\((.*)\)$/s, '$1$2');

const namesIn = (selector: string): string[] => selector.replace(/::?[\w-]+/g, ' ').match(/[\w-]+/g) ?? [];

function isSpelled({ selector, evidence: { text, supplies } }: Kept): boolean {
  const names = supplies?.part === undefined ? namesIn(selector) : [nameOfPart(supplies.part)];
  return !isDescription(text) && names.some((name) => indexOfWholeName(text.toLowerCase(), name.toLowerCase()) >= 0);
}

/** What a quote is said to show. It is said to spell a name only if the name can be read in it. */
export function evidenceWording(kept: Kept): Wording {
  const { strength, supplies } = kept.evidence;
  if (supplies && supplies.change !== 'adds') {
    const { claim, means } = supplies.change === 'alters' ? NAME_WORDINGS.alters : CHANGE_WORDINGS[supplies.change];
    return strength === 'guess' ? { claim: `${claim}, by a guess`, means: 'a guess' } : { claim, means };
  }
  if (strength !== 'name') return NAME_WORDINGS[strength];
  return NAME_WORDINGS[isSpelled(kept) ? 'spelled' : supplies ? 'unspelled' : 'unsaid'];
}

const ledBy = (subject: string, claim: string): string =>
  `${subject} ${claim.charAt(0).toLowerCase()}${claim.slice(1)}`;

/** What no element has, as in `.a, .b`. Undefined if the evidence does not say. */
function lackOf({ supplies, missingNames = [] }: Evidence): Inline | undefined {
  if (!supplies) return undefined;
  const { change, part = '' } = supplies;
  const lacks: Inline[] = missingNames.map((name) => code(name));
  if (change === 'alters') lacks.push(['an element that ', code(part), ' does not rule out']);
  else if (change !== 'adds') lacks.push(part ? [code(part), ' on the root'] : CHANGE_WORDINGS[change].lack);
  else if (!missingNames.includes(part)) lacks.push([code(part), ' where the selector needs it']);
  return joined(lacks, ', ');
}

/** Leads up to the quote: `Missing: .a, .b. For .b, this spells the name in full: ` */
export function evidenceClaim(kept: Kept): Inline {
  const { supplies, missingNames = [], text } = kept.evidence;
  // What a pass over all pages has concluded is said by its description alone.
  if (!supplies && isDescription(text)) return '';
  const lack = lackOf(kept.evidence);
  const { claim } = evidenceWording(kept);
  const part = missingNames.some((name) => name !== supplies?.part) ? supplies?.part : undefined;
  return [
    lack ? ['Missing: ', lack, '. '] : '',
    part ? ['For ', code(part), ', '] : '',
    `${ledBy(part ? 'this' : 'This', claim)}: `,
  ];
}

export interface Quote {
  evidence: Evidence;
  claim: Inline;
}

/** The code that bears on a class: where a script works with it, or else what could add it for one of these selectors. */
export function classQuote(
  { name, hookEvidence }: JudgedClass,
  naming: Pick<Verdict, 'evidence'>[],
): Quote | undefined {
  if (hookEvidence) return { evidence: hookEvidence, claim: 'This may look for the class, or toggle it: ' };
  const selector = `.${name}`;
  const isAbout = (evidence: Evidence): boolean =>
    evidence.supplies ? evidence.supplies.part === selector : isSpelled({ selector, evidence });
  const evidence = naming.flatMap((verdict) => verdict.evidence ?? []).find(isAbout);
  return evidence && { evidence, claim: `${ledBy('This', evidenceWording({ selector, evidence }).claim)}: ` };
}

/** `src/menu.ts:40 (built into /js/app.min.js:1 column 5210)` */
export function evidencePlaces(evidence: Evidence, pageUrl?: string): Inline {
  const [original, built] = [originalPlace(evidence), place(builtPlace(evidence, pageUrl))];
  return original === undefined ? built : [place(original), quiet(' (built into ', built, ')')];
}
