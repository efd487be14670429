// The rules that could act differently on the two sides, which are tried in their states: those that were edited, those
// that meet other markup, and those whose files have other content.
import { type Declaration, plainSubject, type Subject } from '../../../css/edits/declarations.ts';
import { withOldNames } from '../../../css/edits/rehashed-names.ts';
import { urlsIn } from '../../../css/edits/rehashed-urls.ts';
import { groupBy, memoized } from '../../../collections/maps.ts';
import type { Resolved } from '../../../css/resolve.ts';
import { type Concern, isCustomProperty, namesDefinedBy, RuleIndex } from '../../../css/states/rule-index.ts';
import { mayMatch, pseudoElementIn, selectorWays } from '../../../css/states/selector-ways.ts';
import type { Names } from '../../../css/states/switchable-parts.ts';
import type { TabFrame } from '../../../browser/engine.ts';
import type { WhatToRead } from '../in-page/side-styles.ts';
import type { Side } from '../sides/side-visits.ts';
import { rulesOf } from '../watch-rules.ts';
import { bySide, onBoth, type PagePair, SIDES } from './findings.ts';
import type { LoadedPage } from './loaded-page.ts';
import { type MarkupDifference, markupTest } from './markup-difference.ts';
import { indexFinder } from './paired-states.ts';
import { meanTheSame } from './value-meanings.ts';

export interface SideConcern extends Concern {
  /** What differs, if the rule itself does not. */
  because?: 'markup' | 'file';
}

/** By the index of each of a side's frames. */
export type SideConcerns = Record<Side, SideConcern[][]>;

/** Goes by the classes that the page has. */
function namesOf({ elements }: LoadedPage): Names {
  const texts = new Set(elements.map(({ attributes }) => attributes.class ?? ''));
  const classes = new Set([...texts].flatMap((text) => text.split(/\s+/)));
  return { hasClass: (name) => classes.has(name), mayAdd: () => false };
}

const keyInOldNames = (side: Side, { key }: Subject, oldNames: Map<string, string>): string =>
  side === 'after' && oldNames.size > 0 ? withOldNames(key, oldNames) : key;

/** The keys, in old names, of the rules that reach other paired elements now that some have come, gone or moved. */
async function rulesReachingOthers(pair: PagePair, oldNames: Map<string, string>): Promise<Set<string>> {
  const reached = await onBoth(async (side) => {
    const [page, names, found] = [pair[side], namesOf(pair[side]), new Map<string, string>()];
    await Promise.all(page.context.page.frames.map((frame) => frame.call('numberElements')));
    const indexAt = await indexFinder(page);
    const pairedAs = (index = -1): number =>
      side === 'after' ? (pair.origins[index] ?? -1) : (pair.partners[index] ?? -1) < 0 ? -1 : index;
    for (const [frameIndex, frame] of page.context.page.frames.entries()) {
      const subjects = [
        ...new Map(page.declarations[frameIndex]?.map(({ subject }) => [subject.key, subject])).values(),
      ].filter(({ resolved }) => resolved && mayMatch(resolved, names));
      const queries = subjects.map(({ resolved }) => selectorWays(resolved as Resolved, names).subject);
      for (const [at, numbers] of (await frame.call('numbersMatching', queries)).entries()) {
        const indexes = numbers.map((number) => pairedAs(indexAt(frameIndex, number))).filter((index) => index >= 0);
        const key = keyInOldNames(side, subjects[at] as Subject, oldNames);
        found.set(key, (found.get(key) ?? '') + indexes.sort((a, b) => a - b).join());
      }
    }
    return found;
  });
  const keys = [...reached.before.keys(), ...reached.after.keys()];
  return new Set(keys.filter((key) => (reached.before.get(key) ?? '') !== (reached.after.get(key) ?? '')));
}

/** The declarations that both sides have, and whose `url()` leads to other content. A new hash is then an edit. */
async function withOtherFiles(pair: PagePair, oldNames: Map<string, string>): Promise<Set<Declaration>> {
  const { before, after } = bySide((side) => {
    const withUrls = pair[side].declarations
      .flat()
      .filter(({ text }) => text.includes('url(') && !/^url\("data:[^"]*"\)$/.test(text));
    const names = namesOf(pair[side]);
    const live = withUrls.filter(({ subject: { resolved } }) => resolved && mayMatch(resolved, names));
    return groupBy(live, ({ subject, property }) => `${keyInOldNames(side, subject, oldNames)} ${property}`);
  });
  const differing = [...before].map(async ([key, own]) => {
    const [old, current] = [own.at(-1), after.get(key)?.at(-1)];
    if (!old || !current) return [];
    const meant = await onBoth((side) => {
      const { text, subject } = side === 'before' ? old : current;
      return pair[side].meanings.ofText(
        urlsIn(text)
          .map((url) => `url("${url}")`)
          .join(),
        subject.url,
      );
    });
    return meanTheSame(meant.before, meant.after) ? [] : [old, current];
  });
  return new Set((await Promise.all(differing)).flat());
}

/** A value in a `style` attribute may hide a rule that shows on the other side. */
function inlineConcerns({ inlineProperties }: MarkupDifference): SideConcern[] {
  const properties = [...inlineProperties];
  return properties.length > 0 ? [{ subject: plainSubject('[style]'), properties, because: 'markup' }] : [];
}

export async function concernsOf(
  pair: PagePair,
  edits: Record<Side, Map<TabFrame, Concern[]>>,
  markup: MarkupDifference,
  oldNames: Map<string, string>,
): Promise<SideConcerns> {
  const [reachingOthers, otherFiles] = await Promise.all([
    markup.isReshaped ? rulesReachingOthers(pair, oldNames) : new Set<string>(),
    withOtherFiles(pair, oldNames),
  ]);
  return bySide((side) => {
    const asksForOther = markupTest(markup.names[side]);
    const isAffected = memoized(
      (subject: Subject) =>
        asksForOther(subject) ||
        (reachingOthers.size > 0 && reachingOthers.has(keyInOldNames(side, subject, oldNames))),
    );
    return pair[side].context.page.frames.map((frame, frameIndex) => {
      const declarations = pair[side].declarations[frameIndex] ?? [];
      const because = (cause: SideConcern['because'], some: Declaration[]): SideConcern[] =>
        rulesOf(some).map((rule) => ({ ...rule, because: cause }));
      return [
        ...because(
          'markup',
          markup.names[side].size + reachingOthers.size > 0
            ? declarations.filter(({ subject }) => isAffected(subject))
            : [],
        ),
        ...inlineConcerns(markup),
        ...because('file', otherFiles.size > 0 ? declarations.filter((each) => otherFiles.has(each)) : []),
        ...(edits[side].get(frame) ?? []),
      ];
    });
  });
}

/** The values that the concerns can change directly, or through custom properties. */
export function whatToRead(pair: PagePair, concerns: SideConcerns): WhatToRead {
  const rules = SIDES.flatMap((side) => {
    const own = concerns[side].flat();
    const defined = own.flatMap(namesDefinedBy);
    if (defined.length === 0) return own;
    const inline = pair[side].elements.flatMap(
      ({ attributes: { style = '' } }) => style.match(/[\w-]+(?=\s*:[^;]*var\()/g) ?? [],
    );
    const dependents = rulesOf(new RuleIndex(pair[side].declarations.flat()).dependentsOf(defined));
    return [...own, ...dependents, { ...(own[0] as Concern), properties: [...inline, 'animation-name'] }];
  });
  const properties = new Set(rules.flatMap((rule) => rule.properties.filter((name) => !isCustomProperty(name))));
  const pseudoElements = new Set(rules.map(({ subject }) => pseudoElementIn(subject)));
  return {
    properties: properties.has('all') ? undefined : [...properties],
    pseudoElements: [...pseudoElements].filter(Boolean),
  };
}
