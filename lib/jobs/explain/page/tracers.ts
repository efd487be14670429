// Has the browser's own cascade name each winner. Every rule gets a twin, with the same selector, conditions, layer and
// rank, that sets nothing but custom properties which do not inherit. Pure.
//
//     .a { margin-top: 0 }                     .a { --check-css-r0: 1; --check-css-s0: 0 }
//     p  { margin: 1px !important }            p  { --check-css-r1: 1; --check-css-s0: 1 !important; --check-css-s1: ... }
//
// On an element, `r0` then says that the first rule applies, and `s0` which declaration has its top margin.
import { groupBy, memoized } from '../../../collections/maps.ts';
import type { Subject } from '../../../css/edits/declarations.ts';
import type { SlotTracers, TracerSheet } from '../in-page/tracing.ts';
import type { Entry, Rule, SheetInTrees } from './rules.ts';
import { FLOW_INDEXES, isSlotOfAll, slotsByFlow } from './slots.ts';

const PREFIX = '--check-css-';

const nested = (preludes: string[], inside: string): string =>
  preludes.reduceRight((inner, prelude) => `${prelude}\n{${inner}}`, inside);

const isMediaOrSupports = (atRule: string): boolean => /^@(media|supports)/i.test(atRule);

export class Tracers {
  /** A tracer's value is an index into these. */
  readonly entries: Entry[];
  readonly #rules: Rule[];
  readonly #ruleIndexes: Map<Rule, number>;
  readonly #entryIndexes: Map<Entry, number>;
  readonly #slots = new Map<string, SlotTracers>();
  readonly #layerName = memoized((): string => `check-css-${this.#layerCount++}`);
  #layerCount = 0;

  /** `others` are the entries of `style` attributes. */
  constructor(rules: Rule[], others: Entry[]) {
    this.#rules = rules;
    this.entries = rules.flatMap(({ entries }) => entries);
    this.#ruleIndexes = new Map(rules.map((rule, index) => [rule, index]));
    this.#entryIndexes = new Map(this.entries.map((entry, index) => [entry, index]));
    const longhands = new Set([...this.entries, ...others].flatMap((entry) => entry.longhands));
    const choices = [...longhands].map((longhand) => slotsByFlow(longhand));
    const logical = new Set(choices.flatMap((byFlow) => (new Set(byFlow.map(String)).size > 1 ? byFlow.flat() : [])));
    for (const slot of new Set(choices.flat(2))) {
      const name = `${PREFIX}s${this.#slots.size}`;
      this.#slots.set(slot, { top: FLOW_INDEXES.map((flow) => (logical.has(slot) ? `${name}-${flow}` : name)) });
    }
    const rollingBack = this.entries.filter(({ rollback }) => rollback).flatMap((entry) => this.slotsOf(entry).flat());
    for (const tracers of rollingBack.map((slot) => this.ofSlot(slot)))
      tracers.under = tracers.top.map((name) => `${name}-under`);
  }

  /** For each flow. `all` has every slot that anything else has, and its own, which stands for the rest. */
  readonly slotsOf = memoized(({ longhands }: Entry): string[][] => {
    const ofAll = longhands.includes('all') ? [...this.#slots.keys()].filter(isSlotOfAll) : undefined;
    return FLOW_INDEXES.map((flow) => ofAll ?? longhands.flatMap((longhand) => slotsByFlow(longhand)[flow] ?? []));
  });

  ofSlot(slot: string): SlotTracers {
    return this.#slots.get(slot) as SlotTracers;
  }

  ofRule(rule: Rule): string {
    return `${PREFIX}r${this.#ruleIndexes.get(rule)}`;
  }

  #spellEntry(entry: Entry): string {
    const [index, ending] = [this.#entryIndexes.get(entry), entry.ref.isImportant ? '!important;' : ';'];
    const settings = new Set<string>();
    for (const [flow, slots] of this.slotsOf(entry).entries()) {
      for (const { top, under } of slots.map((slot) => this.ofSlot(slot))) {
        settings.add(`${top[flow]}:${index}${ending}`);
        if (under) settings.add(`${under[flow]}:${entry.rollback ?? index}${ending}`);
      }
    }
    return [...settings].join('');
  }

  #layerOf({ layers }: Subject): string[] {
    return layers.length > 0 ? [`@layer ${layers.map((name) => this.#layerName(name)).join('.')}`] : [];
  }

  /** Every layer is named where the page names it, since that ranks it. */
  #spellSheet(sheet: SheetInTrees, rules: Rule[]): string {
    const atRules = sheet.declarations.filter(({ property }) => property === '@namespace' || property === '@layer');
    const mentions = atRules.flatMap(({ property, subject }) =>
      property === '@layer'
        ? nested([...subject.atRules.filter(isMediaOrSupports), ...this.#layerOf(subject)], '')
        : [],
    );
    const twins = rules.map((rule) => {
      const { subject, entries } = rule;
      const blocks = [...sheet.atRules.filter(isMediaOrSupports), ...this.#layerOf(subject), ...(subject.blocks ?? [])];
      return nested(blocks, `${this.ofRule(rule)}:1;${entries.map((entry) => this.#spellEntry(entry)).join('')}`);
    });
    const namespaces = atRules.flatMap(({ property, text }) => (property === '@namespace' ? text : []));
    return [...namespaces, ...mentions, ...twins].join('\n');
  }

  /** `sheets` are all of the frame's, in the order of their cascades. The first twin registers the tracers. */
  twinsOf(sheets: SheetInTrees[]): TracerSheet[] {
    const ofSlots = [...this.#slots.values()].flatMap(({ top, under = [] }) => [...top, ...under]);
    const names = new Set([...this.#rules.map((rule) => this.ofRule(rule)), ...ofSlots]);
    const registry = [...names].map((name) => `@property ${name}{syntax:"*";inherits:false}`).join('');
    const bySheet = groupBy(this.#rules, ({ sheet }) => sheet);
    const twins = sheets.map((sheet) => ({
      text: this.#spellSheet(sheet, bySheet.get(sheet) ?? []),
      treeIndexes: sheet.treeIndexes,
      ownerIndex: sheet.ownerIndex,
    }));
    return [{ text: registry, treeIndexes: [0], ownerIndex: -1 }, ...twins.filter(({ text }) => text !== '')];
  }
}
