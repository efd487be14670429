// Says what causes each finding: an edit on either side, else a rule that meets other markup, else the markup itself.
import { groupBy, memoized } from '../../../collections/maps.ts';
import type { Cause } from '../../../contracts/results/change.ts';
import type { Edit } from '../../../css/edits/find-edits.ts';
import { causeRulesOf } from '../causes/cause-rules.ts';
import type { Side } from '../sides/side-visits.ts';
import type { Finding, PagePair } from './findings.ts';
import type { MarkupDifference } from './markup-difference.ts';
import type { SideConcerns } from './side-concerns.ts';

/** It stands where a rule's selector would. */
const MARKUP = 'markup';

export interface Blame {
  selector: string;
  cause?: Cause;
}

/** Gives what blames the findings of the state that both sides are in. A value that only follows gets no blame. */
export function blamer(
  pair: PagePair,
  concerns: SideConcerns,
  markup: MarkupDifference,
): (findings: Finding[]) => Promise<Map<Finding, Blame>> {
  const suspects = [false, true].flatMap((isMarkup) =>
    (['after', 'before'] as Side[]).map((side) => {
      const rulesIn = memoized((frameIndex: number) => {
        const own = concerns[side][frameIndex]?.filter(({ because }) => (because === 'markup') === isMarkup) ?? [];
        const edits = own.map((concern) => ({ kind: 'edited', ...concern }) as Edit);
        return edits.length > 0 ? causeRulesOf(edits, [pair[side].declarations[frameIndex] ?? []]) : undefined;
      });
      return { side, isMarkup, rulesIn };
    }),
  );

  async function blameRules(findings: Finding[], blames: Map<Finding, Blame>): Promise<void> {
    for (const { side, isMarkup, rulesIn } of suspects) {
      const { elements, context } = pair[side];
      const open = findings.filter((finding) => !blames.has(finding));
      for (const [frameIndex, own] of groupBy(open, (finding) => elements[finding.elements[side]]?.frameIndex ?? 0)) {
        const rules = rulesIn(frameIndex);
        const values = own.map(
          ({ elements: { [side]: index }, pseudoElement, name, played }): [number, string, string] => [
            elements[index]?.indexInFrame ?? 0,
            pseudoElement,
            played ? `@keyframes ${played.keyframes[side]}` : name,
          ],
        );
        const found = (rules && (await context.page.frames[frameIndex]?.call('sideCauses', rules, values))) ?? [];
        for (const [at, named] of found.entries())
          if (named)
            blames.set(own[at] as Finding, isMarkup ? { selector: `${MARKUP}, through ${named.selector}` } : named);
      }
    }
  }

  /** For an element with another tag or `style`, what it does not merely inherit. */
  function blameOwnMarkup(findings: Finding[], blames: Map<Finding, Blame>): void {
    const byElement = groupBy(findings, ({ elements }) => elements.before);
    const inline = [...markup.inlineProperties].map((name) => name.split('-')[0]);
    for (const index of markup.restyled) {
      const [own = [], above = []] = [index, pair.before.elements[index]?.parent ?? -1].map((at) => byElement.get(at));
      const isInherited = ({ name, meanings }: Finding): boolean =>
        above.some((each) => each.name === name && each.meanings.after === meanings.after);
      const open = own.filter((finding) => !blames.has(finding) && !isInherited(finding));
      const written = open.filter(({ name }) => inline.includes(name.split('-')[0]));
      const isExplained = written.length > 0 || own.some((finding) => blames.has(finding));
      for (const finding of isExplained ? written : open) blames.set(finding, { selector: MARKUP });
    }
  }

  return async (findings) => {
    const styles = findings.filter(({ kind }) => kind === 'style');
    const blames = new Map<Finding, Blame>();
    await blameRules(styles, blames);
    blameOwnMarkup(styles, blames);
    for (const finding of findings) {
      if (finding.kind !== 'style') blames.set(finding, { selector: MARKUP });
      else if (finding.played && !blames.has(finding))
        blames.set(finding, { selector: `@keyframes ${finding.played.keyframes.after}` });
    }
    return blames;
  };
}
