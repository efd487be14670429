// Changes that no MutationObserver hears of. A proxy around a built-in keeps its name, its length and its native look.
import { afterCall, apply, aroundCall } from '../../browser/in-page/hooks/built-ins.ts';
import { quietly } from './dom.ts';

export interface ChangeListener {
  /** The state of a field, a dialog or a popover. */
  element(element: Element): void;
  shadowRoot(root: ShadowRoot): void;
  adoption(root: Document | ShadowRoot): void;
  definition(name: string): void;
  beforeEdit(sheet: CSSStyleSheet, group?: CSSRule): void;
  beforeRulesGo(sheet: CSSStyleSheet): void;
  rules(added: string): void;
  route(): void;
  popup(opened: Window): void;
}

type Accessor = (...args: unknown[]) => unknown;
const { defineProperty, getOwnPropertyDescriptor } = Reflect;

function afterAccess(owner: object, name: string, side: 'get' | 'set', observe: (self: never) => void): void {
  const descriptor = getOwnPropertyDescriptor(owner, name);
  const original = descriptor && (Reflect.get(descriptor, side) as Accessor | undefined);
  if (!original) return;
  const proxy = new Proxy(original, {
    apply(target, self, args: unknown[]): unknown {
      const result = apply(target, self, args);
      quietly(observe)(self as never);
      return result;
    },
  });
  defineProperty(owner, name, { ...descriptor, [side]: proxy });
}

function hearElements(view: typeof window, on: ChangeListener): void {
  const element = quietly((_args: unknown[], _result: unknown, self: unknown) => on.element(self as Element));
  const [input, textarea, select] = [view.HTMLInputElement, view.HTMLTextAreaElement, view.HTMLSelectElement];
  for (const name of ['value', 'checked', 'indeterminate', 'selected', 'selectedIndex', 'valueAsNumber', 'valueAsDate'])
    for (const { prototype } of [input, textarea, select, view.HTMLOptionElement])
      afterAccess(prototype, name, 'set', on.element);
  for (const { prototype } of [input, textarea, select]) afterCall(prototype, 'setCustomValidity', element);
  for (const name of ['showPopover', 'hidePopover', 'togglePopover'])
    afterCall(view.HTMLElement.prototype, name, element);
  afterCall(
    view.Element.prototype,
    'attachShadow',
    quietly((_, root) => on.shadowRoot(root as ShadowRoot)),
  );
  afterCall(
    view.CustomElementRegistry.prototype,
    'define',
    quietly(([name]) => on.definition(name as string)),
  );
}

function hearStylesheets(view: typeof window, on: ChangeListener): void {
  const before = quietly((self: unknown, name: string) => {
    const { parentStyleSheet } = self as CSSRule;
    const sheet = parentStyleSheet ?? (self as CSSStyleSheet);
    on.beforeEdit(sheet, parentStyleSheet ? (self as CSSRule) : undefined);
    if (!/^(insert|add)/.test(name)) on.beforeRulesGo(sheet);
  });
  const after = quietly((name: string, [first, second]: unknown[]) => {
    if (typeof first === 'string') on.rules(name === 'addRule' ? `${first}{${String(second)}}` : first);
  });
  for (const name of ['insertRule', 'addRule', 'deleteRule', 'removeRule', 'replace', 'replaceSync'])
    for (const { prototype } of [view.CSSStyleSheet, view.CSSGroupingRule])
      aroundCall(prototype, name, (args, self) => {
        before(self, name);
        return () => after(name, args);
      });
  // A script that reads the list may be about to push to it.
  for (const side of ['get', 'set'] as const)
    for (const { prototype } of [view.Document, view.ShadowRoot])
      afterAccess(prototype, 'adoptedStyleSheets', side, on.adoption);
}

export function hearUnobservedChanges(view: typeof window, on: ChangeListener): void {
  hearElements(view, on);
  hearStylesheets(view, on);
  for (const name of ['pushState', 'replaceState']) afterCall(view.History.prototype, name, quietly(on.route));
  afterCall(
    view,
    'open',
    quietly(([url], opened) => {
      if (opened && (!url || url === 'about:blank')) on.popup(opened as Window);
    }),
  );
}
