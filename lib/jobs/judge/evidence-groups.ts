// One quote may keep thousands of selectors, each for another name. A page result has the quote once, and the names.
import type { Judgement, StylesheetFindings } from '../../contracts/results/judgement.ts';
import type { Evidence, Finding } from '../../contracts/results/verdict.ts';
import { append, groupBy } from '../../collections/maps.ts';
import { compareQuotes } from '../../verdicts/stronger-finding.ts';

type Group = StylesheetFindings['unmatched'][number];
type NeededNames = NonNullable<Group['neededNames']>[number];

function sharedPartOf(evidence: Evidence): Evidence {
  const { supplies, missingNames: _, ...quote } = evidence;
  return supplies ? { ...quote, supplies: { change: supplies.change } } : quote;
}

function neededNamesOf({ supplies, missingNames = [] }: Evidence): NeededNames {
  const part = supplies?.part ?? '';
  return missingNames.length === 1 && missingNames[0] === part ? part : [part, ...missingNames];
}

function withNeededNames(evidence: Evidence, needed: NeededNames): Evidence {
  const [part, ...missingNames] = typeof needed === 'string' ? [needed, needed] : needed;
  return {
    ...evidence,
    ...(evidence.supplies && part && { supplies: { ...evidence.supplies, part } }),
    ...(missingNames.length > 0 && { missingNames }),
  };
}

/** Takes findings with their selectors' indexes, and passes over the used and the unused. */
export function groupUnmatched(findings: [number, Finding][]): Group[] {
  const groups: Group[] = [];
  const byQuote = new Map<string | undefined, Group[]>();
  for (const [index, { status, reason, evidence }] of findings) {
    if (status === 'used' || status === 'unused' || !reason) continue;
    const fits = ({ reason: ownReason, evidence: own }: Group): boolean =>
      ownReason === reason && (!own || !evidence || compareQuotes(own, evidence) === 0);
    let group = byQuote.get(evidence?.text)?.find(fits);
    if (!group) {
      group = { status, reason, ...(evidence && { evidence: sharedPartOf(evidence) }), selectors: [] };
      groups.push(group);
      append(byQuote, evidence?.text, group);
    }
    group.selectors.push(index);
    if (evidence?.supplies) (group.neededNames ??= []).push(neededNamesOf(evidence));
  }
  return groups;
}

export function ungroupUnmatched(groups: Group[]): [number, Finding][] {
  return groups.flatMap(({ selectors, neededNames, ...rest }) => {
    const finding = { ...rest, count: 0 };
    return selectors.map((index, at): [number, Finding] => {
      const [{ evidence }, needed] = [finding, neededNames?.[at]];
      return [index, evidence && needed ? { ...finding, evidence: withNeededNames(evidence, needed) } : finding];
    });
  });
}

/** Takes each class with where code works with it. */
export function groupHooks(hooks: [string, Evidence][]): NonNullable<Judgement['hooks']> {
  return [...groupBy(hooks, ([, evidence]) => evidence)].map(([evidence, same]) => ({
    evidence,
    classes: same.map(([name]) => name),
  }));
}

export function ungroupHooks({ hooks = [] }: Judgement): [string, Evidence][] {
  return hooks.flatMap(({ evidence, classes }) => classes.map((name): [string, Evidence] => [name, evidence]));
}
