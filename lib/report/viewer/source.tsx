// A stylesheet's text with each rule marked. Only the visible rows are rendered, so a large file stays fast.
import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { ruleShare, type Share, shareOf } from '../../verdicts/shares.ts';
import { shareName } from '../model/verdict-wording.ts';
import { isReturn, useRememberedScroll } from './memory.ts';
import type { RulePlace, SheetRow } from './model.ts';
import { linkTo } from './route.ts';
import { type Row, rowsOfRules, sourceRows } from './source-lines.ts';
import { useSource } from './unpack.ts';

const ROW_PIXELS = 24;
const ROWS_AT_ONCE = 120;
const ROWS_ABOVE = 30;
/** Browsers cannot lay out a box much taller. */
const MAX_HEIGHT_PIXELS = 15_000_000;
const MAP_STRIPES = 240;
const SHOWN_RULE_ROWS = 40;

/** Puts back the two spaces that a reader of minified CSS misses most. */
function spaced(text: string): string {
  return text.endsWith('{') ? `${text.slice(0, -1).trimEnd()} {` : text.replace(/^([\w-]+):(?=\S)(?!.*,$)/, '$1: ');
}

/** The row's text, with each selector in it as a link to its verdict. */
function linkedText(text: string, row: Row, sheet: SheetRow): ComponentChildren[] {
  const [rule, firstSelector = 0] = [sheet.rules[row.rule ?? -1], sheet.firstSelectors[row.rule ?? -1]];
  const parts: ComponentChildren[] = ['  '.repeat(Math.min(row.indent ?? 0, 40))];
  let shown =
    row.indent === undefined ? row.start : row.start + Math.max(text.slice(row.start, row.end).search(/\S/), 0);
  let searched = rule?.start ?? 0;
  for (const [index, verdict] of rule?.selectors.entries() ?? []) {
    const [{ selector }, share] = [verdict, shareOf(verdict)];
    const offset = text.slice(searched, row.end + selector.length).indexOf(selector);
    if (offset < 0) break;
    const start = Math.max(searched + offset, shown);
    searched += offset + selector.length;
    const end = Math.min(searched, row.end);
    if (start >= end) continue;
    parts.push(
      text.slice(shown, start),
      <a class={share} href={linkTo('selector', { id: firstSelector + index })} title={shareName(share)}>
        {text.slice(start, end)}
      </a>,
    );
    shown = end;
  }
  const rest = text.slice(shown, row.end);
  return [...parts, row.indent === undefined ? rest : spaced(rest)];
}

/** One rule, each of its selectors in the colour of its own verdict. */
export function RuleText({ place: { sheet, rule, ruleIndex } }: { place: RulePlace }): VNode | null {
  const text = useSource(sheet.index);
  const rows = useMemo(
    () => (text ? rowsOfRules(text, sourceRows(text, sheet.rules), sheet.rules, (each) => each === ruleIndex) : []),
    [text],
  );
  if (!text) return null;
  const share = ruleShare(rule);
  const isMixed = rule.selectors.some((verdict) => shareOf(verdict) !== share);
  return (
    <section>
      <div class="section-heading">
        <h2>Its rule</h2>
        <a href={linkTo('stylesheet', { id: sheet.index, rule: ruleIndex })}>In its stylesheet →</a>
      </div>
      {isMixed && (
        <p class="quiet">
          The whole rule is {shareName(share)}, since at least one of its selectors is. Each leads to its own verdict.
        </p>
      )}
      <div class="card rule">
        {rows.slice(0, SHOWN_RULE_ROWS).map((row) => (
          <div class={`row ${row.rule === ruleIndex ? share : ''}`}>
            <code>{linkedText(text, row, sheet)}</code>
          </div>
        ))}
      </div>
      {rows.length > SHOWN_RULE_ROWS && <p class="quiet">It goes on in the stylesheet.</p>}
    </section>
  );
}

/** A minimap of the file's verdicts, to click on. Keyboard users scroll the source itself. */
function VerdictMap({ shares, onJump }: { shares: (Share | undefined)[]; onJump: (fraction: number) => void }): VNode {
  const stripes = useMemo(() => {
    const count = Math.min(MAP_STRIPES, shares.length);
    return Array.from({ length: count }, (_, stripe) => {
      const [from, to] = [stripe, stripe + 1].map((edge) => Math.floor((edge * shares.length) / count));
      const part = shares.slice(from, to).filter((share) => share !== undefined);
      return <i class={part[part.length >> 1]} />;
    });
  }, [shares]);
  return (
    <div
      class="verdict-map"
      aria-hidden="true"
      onClick={({ currentTarget, clientY }) => {
        const { top, height } = currentTarget.getBoundingClientRect();
        onJump((clientY - top) / height);
      }}
    >
      {stripes}
    </div>
  );
}

interface SourceProps {
  sheet: SheetRow;
  text: string;
  /** Shows only the rules of this share. */
  only: string | undefined;
  /** The rule to scroll to. */
  target: number;
}

export function Source({ sheet, text, only, target }: SourceProps): VNode {
  const allRows = useMemo(() => sourceRows(text, sheet.rules), [text]);
  const { rows, shares } = useMemo(() => {
    const byRule = sheet.rules.map(ruleShare);
    const kept = only ? rowsOfRules(text, allRows, sheet.rules, (rule) => byRule[rule] === only) : allRows;
    return { rows: kept, shares: kept.map(({ rule }) => byRule[rule ?? -1]) };
  }, [allRows, only]);
  const { ref: scroller, onScroll } = useRememberedScroll<HTMLDivElement>('source');
  const staysPut = useRef(isReturn());
  const [scrollTop, setScrollTop] = useState(0);
  const height = Math.min(rows.length * ROW_PIXELS, MAX_HEIGHT_PIXELS);
  const pitch = height / Math.max(rows.length, 1);
  const scrollTo = (top: number): void => scroller.current?.scrollTo({ top });

  useLayoutEffect(() => {
    if (!staysPut.current) scrollTo((rows.findIndex(({ rule }) => rule === target) - 3) * pitch);
    staysPut.current = false;
    setScrollTop(scroller.current?.scrollTop ?? 0);
  }, [rows, target]);

  const topRow = Math.floor(scrollTop / pitch);
  const first = Math.max(topRow - ROWS_ABOVE, 0);
  return (
    <div class="card source">
      <div
        class="scroller"
        ref={scroller}
        tabIndex={0}
        role="region"
        aria-label="Source"
        onScroll={({ currentTarget }) => {
          onScroll();
          setScrollTop(currentTarget.scrollTop);
        }}
      >
        <div style={{ height: `${height}px`, paddingTop: `${topRow * pitch - (topRow - first) * ROW_PIXELS}px` }}>
          {rows.slice(first, first + ROWS_AT_ONCE).map((row, offset) => {
            const rule = sheet.rules[row.rule ?? -1];
            const share = shares[first + offset];
            return (
              <div key={row.start} class={`row ${share ?? ''} ${row.rule === target ? 'target' : ''}`}>
                <span class="line">{row.line}</span>
                <span class="verdict">{rule && rule.start >= row.start && share && shareName(share)}</span>
                <code>{linkedText(text, row, sheet)}</code>
              </div>
            );
          })}
        </div>
      </div>
      <VerdictMap shares={shares} onJump={(fraction) => scrollTo(fraction * height - 5 * ROW_PIXELS)} />
    </div>
  );
}
