// What a report has to say about single places, for the formats that other tools show beside the code.
import type { JudgedRule, JudgedStylesheet, Report } from '../../contracts/results/report.ts';
import { digest } from '../../text/digest.ts';
import { safeText, shortened } from '../../text/terminal.ts';
import { countOn } from './counts.ts';
import { definitionLabel } from './dead-definitions.ts';
import { SHARED_LINE, sharedLineTest } from './dead-rules.ts';
import { countOf, formatBytes, formatCount } from '../../text/figures.ts';
import { pairRehashed, withoutHashes } from '../../css/hashed-names.ts';
import {
  evidencePlace,
  formatPlace,
  type Place,
  type PlacedRule,
  placeOf,
  projectPlaceOf,
  selectorText,
  writtenIdentity,
} from './places.ts';
import { contextOf, fingerprintKey, selectorKey } from '../../css/selector-key.ts';
import { ruleShare, shareOf } from '../../verdicts/shares.ts';
import { dependencyOf } from './source-totals.ts';
import { asIfWhole, isPartial } from '../../verdicts/unaudited.ts';
import { deadWord, reachLines } from './reach.ts';

/**
 * GitHub refuses a SARIF run with more results.
 * @limit reports SARIF and GitHub annotations: cut to {MAX_ALERTS} alerts.
 */
export const MAX_ALERTS = 25_000;
const MAX_SELECTORS_LENGTH = 300;

export const ALERT_KINDS = {
  unused: { level: 'warning', title: 'Unused CSS', meaning: 'Nothing on the audited pages can match this selector.' },
  'probably-unused': {
    level: 'note',
    title: 'Probably unused CSS',
    meaning:
      'Nothing matches this selector, and only a guess keeps it: at what a script may do, or at pages that were not audited.',
  },
  'unused-definition': {
    level: 'warning',
    title: 'Unused CSS definition',
    meaning: 'Nothing that is in use names these keyframes, this font or this custom property.',
  },
  match: { level: 'note', title: 'Selector in use', meaning: 'A selector that was given with -s matches on a page.' },
} as const;
type AlertKind = keyof typeof ALERT_KINDS;

export interface Alert {
  kind: AlertKind;
  message: string;
  place: Place;
  /** Whether the place is a file of the project, and not build output, or only a name from a URL or a source map. */
  isInProject: boolean;
  /** Stays the same when lines move, files are rebuilt or the site has another origin. */
  fingerprint: string;
}

/** `keys` say what the alert is about, to compare with a baseline. */
interface Draft extends Omit<Alert, 'fingerprint'> {
  keys: string[];
  fingerprintKeys: string[];
  /** Dependencies come last, and otherwise the largest come first. */
  isDependency: boolean;
  bytes: number;
}

const listed = (selectors: { selector: string }[]): string =>
  shortened(safeText(selectorText({ selectors })), MAX_SELECTORS_LENGTH);

/** `https://a.test/shop/?q` is `shop/index.html`. */
const pageFile = (url: string): string =>
  url.replace(/^\w+:\/\/[^/]*\/?|[?#].*/gs, '').replace(/(?<=^|\/)$/, 'index.html');

function whereIs(rule: PlacedRule, sheet: JudgedStylesheet): Pick<Draft, 'place' | 'isInProject' | 'isDependency'> {
  const inProject = projectPlaceOf(rule, sheet);
  // The lines of an inline stylesheet are not those of its page.
  const onSite = sheet.url === null && !rule.original ? { file: pageFile(sheet.firstPage) } : placeOf(rule, sheet);
  return {
    place: inProject ?? onSite,
    isInProject: !!inProject && inProject.file !== sheet.generatedFile,
    isDependency: dependencyOf(rule, sheet) !== undefined,
  };
}

/** Whether the selector with this key gets an alert of this kind. */
type KeyFilter = (kind: AlertKind, key: string) => boolean;

function ruleDrafts(
  rule: JudgedRule,
  sheet: JudgedStylesheet,
  isOnSharedLine: boolean,
  isWanted: KeyFilter,
  unusedWord: string,
): Draft[] {
  const share = ruleShare(rule);
  const kinds = share === 'probablyUnused' ? (['unused', 'probably-unused'] as const) : (['unused'] as const);
  const keyOf = ({ selector }: { selector: string }): string => selectorKey(contextOf(rule, sheet.rules), selector);
  return kinds.flatMap((kind) => {
    const ofKind = rule.selectors.filter((verdict) => shareOf(verdict) === (kind === 'unused' ? kind : share));
    const dead = ofKind.filter((verdict) => isWanted(kind, keyOf(verdict)));
    const [first] = dead;
    if (!first) return [];
    const isWhole = kind !== 'unused' || share === 'unused';
    const verdict = `${listed(dead)} ${dead.length > 1 ? 'are' : 'is'} ${kind === 'unused' ? unusedWord : 'probably unused'}`;
    // Such a rule may have just the one selector where it is written, and look as if it could go.
    const extended = /\.(s[ac]ss|less)$/i.test(placeOf(rule, sheet).file) ? ', or for those that extend it' : '';
    const message = [
      isWhole
        ? `${verdict} (${formatBytes(rule.bytes)}).`
        : `${verdict}, but the rule is needed for its other selectors${extended}.`,
      ...(first.evidence
        ? [`Only a guess at ${safeText(evidencePlace(first.evidence, sheet.firstPage))} keeps it.`]
        : []),
      ...(isOnSharedLine ? [SHARED_LINE] : []),
    ].join(' ');
    const fingerprintKeys = dead.map(({ selector }) => fingerprintKey(contextOf(rule, sheet.rules), selector));
    return {
      kind,
      message,
      ...whereIs(rule, sheet),
      keys: dead.map(keyOf),
      fingerprintKeys,
      bytes: isWhole ? rule.bytes : 0,
    };
  });
}

function definitionDrafts({ definitions = [], stylesheets, reach }: Report, isWanted: KeyFilter): Draft[] {
  const kind = 'unused-definition';
  const sheets = new Map(stylesheets.map((sheet) => [sheet.id, sheet]));
  const byLine = new Map<string, Draft>();
  for (const definition of definitions) {
    const [sheet, label] = [sheets.get(definition.stylesheet), definitionLabel(definition)];
    if (!sheet || definition.status !== 'unused' || !isWanted(kind, label)) continue;
    const [{ bytes }, where] = [definition, whereIs(definition, sheet)];
    const message = `${listed([{ selector: label }])} is ${deadWord({ reach })} (${formatBytes(bytes)}).`;
    byLine.set(`${formatPlace(where.place)} ${label}`, {
      kind,
      message,
      ...where,
      keys: [label],
      fingerprintKeys: [label],
      bytes,
    });
  }
  return [...byLine.values()];
}

/** A selector of `-s` is in no file, so its alerts are placed at the pages' paths. */
function askedDrafts({ selectors, pages, reach }: Report, isWanted: KeyFilter): Draft[] {
  const audited = pages.filter(({ status }) => status === 'ok');
  return selectors.flatMap((verdict) => {
    const draft = (kind: AlertKind, url: string, finding: string): Draft[] => {
      const context = kind === 'match' ? [url.replace(/^\w+:\/\/[^/]*/, '')] : [];
      const [key, fingerprintKeys] = [
        selectorKey(context, verdict.selector),
        [fingerprintKey(context, verdict.selector)],
      ];
      const message = `${listed([verdict])} ${finding}.`;
      const where = { place: { file: pageFile(url) }, isInProject: false, isDependency: false };
      return isWanted(kind, key) ? [{ kind, message, ...where, keys: [key], fingerprintKeys, bytes: 0 }] : [];
    };
    const share = shareOf(verdict);
    if (share === 'unused') return draft(share, audited[0]?.url ?? '', `is ${deadWord({ reach })}`);
    if (share === 'probablyUnused') return draft('probably-unused', audited[0]?.url ?? '', 'is probably unused');
    return audited.flatMap((page) => {
      const count = countOn(page, verdict.selector);
      return count > 0 ? draft('match', page.url, `has ${countOf(count, 'match')} on ${safeText(page.url)}`) : [];
    });
  });
}

function draftsOf(report: Report, isWanted: KeyFilter = () => true): Draft[] {
  const isOnSharedLine = sharedLineTest(report.stylesheets);
  const byRule = new Map<unknown, Draft[]>();
  for (const sheet of report.stylesheets) {
    for (const rule of sheet.rules) {
      const drafts = ruleDrafts(rule, sheet, isOnSharedLine(rule, sheet), isWanted, deadWord(report));
      if (drafts.length > 0) byRule.set(writtenIdentity(rule, sheet), drafts);
    }
  }
  return [...askedDrafts(report, isWanted), ...[...byRule.values()].flat(), ...definitionDrafts(report, isWanted)];
}

/** Lets through what the baseline did not have. What was unused there is not new for being probably unused now. */
function newSince(baseline: Report, report: Report): KeyFilter {
  const [before, after] = [draftsOf(baseline), draftsOf(report)];
  const keysOf = (drafts: Draft[], ...kinds: AlertKind[]): Set<string> =>
    new Set(drafts.flatMap(({ kind, keys }) => (kinds.includes(kind) ? keys : [])));
  const newKeys = (...kinds: AlertKind[]): Set<string> => {
    const [old, now] = [keysOf(before, ...kinds), keysOf(after, ...kinds)];
    const added = [...now].filter((key) => !old.has(key));
    const rehashed = pairRehashed(
      [...old].filter((key) => !now.has(key)),
      added,
    );
    return new Set(added.filter((key) => !rehashed.has(key)));
  };
  const byKind = {
    unused: newKeys('unused'),
    'probably-unused': newKeys('unused', 'probably-unused'),
    // A run of an early release judged no definitions, so it cannot tell which are new.
    'unused-definition': baseline.definitions ? newKeys('unused-definition') : new Set(),
    match: newKeys('match'),
  };
  return (kind, key) => byKind[kind].has(key);
}

/** All alerts, the most useful first. With a baseline, only what is new. */
export function alertsOf(report: Report, baseline?: Report): Alert[] {
  const repeats = new Map<string, number>();
  // An alert keeps its fingerprint, and is not new, when a run turns from whole to partial or back.
  const whole = asIfWhole(report);
  const drafts = draftsOf(whole, baseline && newSince(asIfWhole(baseline), whole)).map((draft) => {
    // The file is left out, since a build's names hold hashes. GitHub adds the path to a fingerprint itself.
    const identity = digest([draft.kind, ...draft.fingerprintKeys.map(withoutHashes)].join('\n'));
    const scope = `${identity} ${draft.place.file}`;
    repeats.set(scope, (repeats.get(scope) ?? 0) + 1);
    return { ...draft, fingerprint: `${identity}:${repeats.get(scope)}` };
  });
  const rank = ({ kind, isDependency }: Draft): number =>
    2 * Number(isDependency) + Number(ALERT_KINDS[kind].level === 'note');
  drafts.sort((a, b) => rank(a) - rank(b) || b.bytes - a.bytes);
  if (!isPartial(report)) return drafts;
  return drafts.map((draft) => (draft.kind === 'match' ? draft : { ...draft, kind: 'probably-unused' }));
}

/** What a reader of the alerts must know about the run as a whole. */
export function runNotices(report: Report, alertCount: number): { level: 'error' | 'note'; message: string }[] {
  const { gaps, warnings } = report;
  const cut = `Only the first ${countOf(MAX_ALERTS, 'alert')} of ${formatCount(alertCount)} are listed. Use --format csv for all.`;
  return [
    ...gaps.map(({ message }) => ({ level: 'error' as const, message: `The run is incomplete. ${message}` })),
    ...reachLines(report).map((message) => ({ level: 'note' as const, message })),
    ...warnings.map(({ message }) => ({ level: 'note' as const, message })),
    ...(alertCount > MAX_ALERTS ? [{ level: 'note' as const, message: cut }] : []),
  ];
}
