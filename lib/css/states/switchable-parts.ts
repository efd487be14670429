// Says which parts of a selector are states that an element can be put in, and which elements can be put in them.
import { isScopeMark } from '../hashed-names.ts';
import type { Part, Selector } from '../selector.ts';
import { isRootClass } from '../theme-classes.ts';
import { isUserAction, type Toggle } from './toggle.ts';

/** What is known of a page's classes and attributes. */
export interface Names {
  hasClass(name: string): boolean;
  /** Whether there is evidence that a script sets it. */
  mayAdd(kind: 'class' | 'attribute' | 'id' | 'tag', name: string): boolean;
  /** With this, a class that a script takes off is switched on the elements that have it, whatever else picks them out. */
  mayLose?(className: string): boolean;
}

/** A part that matches while a toggle is on, or off. */
export interface Switch {
  toggle: Toggle;
  isOn: boolean;
  /** A selector list for the elements that can be switched. Absent for all. */
  among?: string;
  /** It is switched on the root, from which the element has it. */
  isOnRoot?: boolean;
  /** It takes a script. */
  isScripted?: boolean;
}

const CONTROLS = 'button,input,select,textarea,fieldset,optgroup,option';
const FIELDS = 'input,select,textarea';
const pseudoClass = (name: string): Toggle => ({ kind: 'pseudo-class', name });
const [DISABLED, OPEN]: [Toggle, Toggle] = [
  { kind: 'attribute', name: 'disabled' },
  { kind: 'attribute', name: 'open' },
];

const PSEUDO_CLASSES = new Map<string, Switch>([
  ['disabled', { toggle: DISABLED, isOn: true, among: CONTROLS }],
  ['enabled', { toggle: DISABLED, isOn: false, among: CONTROLS }],
  ['open', { toggle: OPEN, isOn: true, among: 'details,dialog' }],
  ['valid', { toggle: pseudoClass('invalid'), isOn: false, among: FIELDS }],
  ...Object.entries({
    checked: '[type=checkbox],[type=radio],option',
    indeterminate: '[type=checkbox]',
    invalid: FIELDS,
    'user-invalid': FIELDS,
    'user-valid': FIELDS,
    'in-range': 'input[min],input[max]',
    'out-of-range': 'input[min],input[max]',
    'placeholder-shown': ':is(input,textarea)[placeholder]',
    autofill: FIELDS,
    target: '[id],a[name]',
    modal: 'dialog',
    'popover-open': '[popover]',
  }).map(([name, among]): [string, Switch] => [name, { toggle: pseudoClass(name), isOn: true, among }]),
]);
/** The states of a field that only a script changes, by their attributes. */
const SCRIPTED_PSEUDO_CLASSES = new Map<string, [attribute: string, isOn: boolean]>([
  ['read-only', ['readonly', true]],
  ['read-write', ['readonly', false]],
  ['required', ['required', true]],
  ['optional', ['required', false]],
]);
/** States that a visitor can bring about, and we cannot. */
const UNREACHABLE =
  /^(visited|(-webkit-)?full-?screen|-webkit-autofill|picture-in-picture|playing|paused|muted|seeking|buffering|state|active-view-transition.*|target-(current|before|after)|interest-.*|-webkit-drag)$/;
/** Setting one of these loads nothing and runs nothing. */
const HARMLESS_ATTRIBUTE =
  /^(aria-|data-)|theme|scheme|^(open|hidden|disabled|readonly|required|inert|dir|lang|mode|dark|active|selected|expanded|collapsed|loading)$/;
/** Scripts read these, to find what they are to act on. */
const HOOK_ATTRIBUTE = /^data-(\w+-)?(toggle|target|dismiss|testid)$/;
const PREFERENCE_ATTRIBUTE = /theme|scheme|mode|dark|contrast|^(dir|lang)$/;
const THEME_CLASS =
  /^(dark|light|night|rtl)$|(^|[-_])(theme|(dark|light|night)[-_]?(mode|theme))($|[-_](dark|light|night))/i;

/** A rule for `.dark` alone is how many sites define a theme, which goes on the root. */
export const isLoneTheme = ({ kind, name }: Part, selector: Selector): boolean =>
  kind === 'class' && selector.length === 1 && selector[0]?.parts.length === 1 && THEME_CLASS.test(name);

export const isUnreachable = ({ kind, name }: Part): boolean => kind === 'pseudo-class' && UNREACHABLE.test(name);

/** A script changes the value of `aria-expanded` where the markup has it, but adds these where it has not. */
export const comesAndGoes = ({ name, operator }: Part): boolean =>
  !operator || /^aria-(current|invalid|busy|disabled|sort)$/.test(name);

const isStateAttribute = ({ kind, name }: Part): boolean =>
  kind === 'attribute' && HARMLESS_ATTRIBUTE.test(name) && !HOOK_ATTRIBUTE.test(name) && !isScopeMark(name);

/** The part that picks out a compound's elements, so that its other classes may come and go. */
export function anchorOf(parts: Part[], names: Names): Part | undefined {
  const isFirm = (part: Part): boolean =>
    part.kind === 'id' ||
    (part.kind === 'tag' && /^(html|body)$/.test(part.name)) ||
    (part.kind === 'class' && !names.mayAdd('class', part.name)) ||
    (part.kind === 'pseudo-class' && /^(root|host|scope)$/.test(part.name));
  const [first] = parts;
  return (
    parts.find(isFirm) ??
    (first?.name === 'is' && first.kind === 'pseudo-class' && parts.length > 1 ? first : undefined) ??
    parts.find(({ kind }) => kind === 'class')
  );
}

/** Where a part stands. `isAnchored` says that an outer compound picks out the subject, as `.a` does in `.a:not(.b)`. */
export interface PartPlace {
  selector: Selector;
  index: number;
  isAnchored: boolean;
}

/** Undefined if nothing says where a script would put the class. `*` is any element that the rest picks out. */
function classTargets(part: Part, { selector, index, isAnchored }: PartPlace, names: Names): string | undefined {
  const parts = selector[index]?.parts ?? [];
  const anchor = anchorOf(parts, names);
  if (isAnchored || (anchor && anchor !== part)) return '*';
  if (isRootClass(part, selector, index) || isLoneTheme(part, selector)) return ':root';
  if (names.hasClass(part.name) || parts.some((other) => other !== part && other.kind === 'class')) return undefined;
  if (parts.some(({ kind, name }) => kind === 'tag' && !/^(\*|div|span)$/.test(name))) return '*';
  const next = selector[index + 1];
  if (!next || !anchorOf(selector.at(-1)?.parts ?? [], names)) return undefined;
  return next.combinator === ' ' && index === 0 ? 'body' : '*';
}

function attributeTargets(part: Part, { selector, index, isAnchored }: PartPlace, names: Names): string {
  const parts = selector[index]?.parts ?? [];
  const { name } = part;
  const hasTag = parts.some(({ kind }) => kind === 'tag') && comesAndGoes(part);
  if (isAnchored || hasTag || anchorOf(parts, names)) return '*';
  if (!/^[\w-]+$/.test(name)) return ':root';
  return PREFERENCE_ATTRIBUTE.test(name) || (index === 0 && selector.length > 1 && !name.startsWith('aria-'))
    ? `:root,[${name}]`
    : `[${name}]`;
}

function addedSwitchOf(part: Part, place: PartPlace, names: Names): Switch | undefined {
  const { kind, name, operator, argument } = part;
  const [attribute, isOn = true] = (kind === 'pseudo-class' && SCRIPTED_PSEUDO_CLASSES.get(name)) || [];
  if (attribute && names.mayAdd('attribute', attribute))
    return { toggle: { kind: 'attribute', name: attribute }, isOn, isScripted: true, among: FIELDS };
  const [, value] = (kind === 'pseudo-class' && /^:(?:dir|lang)\(\s*["']?([\w-]+)["']?\s*\)$/i.exec(part.text)) || [];
  if (value && names.mayAdd('attribute', name))
    return { toggle: { kind: 'attribute', name, value }, isOn: true, isScripted: true, isOnRoot: true };
  if (kind === 'pseudo-class')
    return isUserAction(pseudoClass(name)) ? { toggle: pseudoClass(name), isOn: true } : PSEUDO_CLASSES.get(name);
  if (kind !== 'class' && !isStateAttribute(part)) return undefined;
  const toggle: Toggle =
    kind === 'class' ? { kind, name } : { kind: 'attribute', name, ...(operator && { value: argument }) };
  if (!names.mayAdd(kind === 'class' ? kind : 'attribute', name))
    return kind === 'attribute' && name === 'open' ? PSEUDO_CLASSES.get(name) : undefined;
  const among = kind === 'class' ? classTargets(part, place, names) : attributeTargets(part, place, names);
  if (among === undefined) return undefined;
  return { toggle, isOn: true, isScripted: true, among: among === '*' ? undefined : among };
}

/** Undefined for a part that stays as the page has it. */
export function switchOf(part: Part, place: PartPlace, names: Names): Switch | undefined {
  const { kind, name, text } = part;
  const added = addedSwitchOf(part, place, names);
  if (added || kind !== 'class' || !names.mayLose?.(name)) return added;
  return { toggle: { kind, name }, isOn: true, isScripted: true, among: text };
}
