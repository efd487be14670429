// Follows one document: changes -> mirror -> held moments -> outbox.
import { listen, startTimer } from '../../browser/in-page/hooks/built-ins.ts';
import { type Feature, featuresOfCss, mix, present } from '../newness/features.ts';
import * as dom from './dom.ts';
import { ALL, type Copy, createMirror, INSIDE, ITSELF, TooDeep } from './mirror.ts';
import { createMoments, type Moment } from './moments.ts';
import { createOutbox, type Send } from './outbox.ts';
import { noteAttributeChange } from './restless-attributes.ts';
import { createScripts } from './scripts.ts';
import { isBlobSheet, noteEdit, scriptedCssOf } from './sheet-edits.ts';
import { createTyping } from './typing.ts';
import { hearUnobservedChanges } from './unobserved-changes.ts';

export interface Watch {
  send: Send;
  isKnown: (key: string) => boolean;
  isEager?: boolean;
  /** The address of the page, which a frame without one borrows. */
  currentUrl: () => string;
  /** Hears of a frame or popup that loads no page, so that no recorder of its own starts in it. */
  onBlankWindow: (view: Window) => void;
  /** Called again whenever `document.open()` may have removed the window's listeners. */
  onNewRoot?: () => void;
}

const OBSERVED = { subtree: true, childList: true, attributes: true, characterData: true };
/** A router changes the address first, and the old view is no state of the new route. */
const ROUTE_DELAY_MS = 300;
const sheetNumbers = new WeakMap<CSSStyleSheet, number>();
let sheetCount = 0;

function isEmpty(root: Copy): boolean {
  const body = root.elements.find((each) => /^(body|frameset)$/.test((each as Copy).element?.tag ?? ''));
  return root.element?.tag === 'html' && !body?.elements.length && !body?.hasText;
}

/** Returns a function that sends all that is held. */
export function watchDocument(
  view: Window,
  { send, isKnown, isEager, currentUrl, onBlankWindow, onNewRoot }: Watch,
): () => void {
  const { document } = view;
  const [moments, typing, scripts] = [createMoments(), createTyping(), createScripts(view)];
  const outbox = createOutbox({ view, moments, typing, scripts, currentUrl, send, isKnown, isEager });
  const mirror = createMirror(document, meet);
  const observer = new MutationObserver((records) => look(records));
  const undefinedElements = new Map<string, Set<Element>>();
  let extras: Feature[] = [];
  let [isLookDue, hasStopped] = [false, false];
  let focused: Element | undefined;
  let rootElement: Node | undefined;
  /** The latest copy of a document that the parser is still adding to. */
  let unfinished: Copy | undefined;

  function meet(node: Element | ShadowRoot, tag?: string): void {
    if (!dom.isElement(node)) {
      observer.observe(node, OBSERVED);
      listenIn(node);
      noteAdoption(node);
    } else if (tag === 'script') scripts.meet(node);
    else if (tag === 'input') typing.read(node, false);
    else if (tag === 'iframe') meetFrame(node as HTMLIFrameElement);
    else if (tag?.includes('-') && !dom.matches(node, ':defined'))
      undefinedElements.set(tag, (undefinedElements.get(tag) ?? new Set<Element>()).add(node));
  }

  function meetFrame(frame: HTMLIFrameElement): void {
    const isBlank = dom.attributeOf(frame, 'srcdoc') !== null || /^($|about:|javascript:)/.test(frame.src);
    if (isBlank && frame.contentDocument && frame.contentWindow) onBlankWindow(frame.contentWindow);
  }

  function noteAdoption(root: Document | ShadowRoot): void {
    for (const sheet of dom.adoptedBy(root)) {
      if (!sheetNumbers.has(sheet)) sheetNumbers.set(sheet, ++sheetCount);
      extras.push(present(mix(dom.nodeTypeOf(root), sheetNumbers.get(sheet) ?? 0)));
    }
  }

  function noteRules(css: string): void {
    for (const feature of featuresOfCss(css)) extras.push(feature);
    lookSoon();
  }

  function consider(root: Copy): void {
    if (isEmpty(root)) return;
    const url = currentUrl();
    const capture = (): Moment => {
      typing.keep();
      const baseUrl = dom.baseUrlOf(document);
      return { root, url, baseUrl, focused, adopted: dom.adoptedBy(document), cssBySheet: new Map() };
    };
    const isNew = moments.consider(root, url, extras, capture);
    extras = [];
    if (isNew) outbox.sendSoon();
  }

  function follow(record: MutationRecord): void {
    const { type, target } = record;
    if (type === 'attributes') {
      noteAttributeChange(target as Element, record.attributeName as string);
      return touchField(target as Element);
    }
    mirror.touch(target, INSIDE);
    if (type !== 'childList') return;
    const { addedNodes, removedNodes } = record;
    // Nothing was heard of a node while it was outside the document.
    for (let at = 0; at < addedNodes.length; at++) mirror.touch(addedNodes[at] as Node, ALL);
    for (let at = 0; at < removedNodes.length; at++) mirror.touchChild(target, removedNodes[at] as Node);
    if (dom.isElement(target) && /^(select|script|textarea)$/.test(dom.tagOf(target))) mirror.touch(target, ALL);
  }

  const altersMirrored = ({ type, target, removedNodes }: MutationRecord): boolean =>
    type === 'attributes' ? mirror.has(target) : removedNodes.length > 0 && [...removedNodes].some(mirror.has);

  function update(records: MutationRecord[], waitsForParser: boolean): void {
    if (unfinished && !isEmpty(unfinished) && records.some(altersMirrored)) consider(unfinished);
    // The parser reports each node. Reading a document anew is then quicker than reading the reports.
    if (unfinished && records.length > unfinished.nodeCount) mirror.touch(unfinished.node, ALL);
    else if (rootElement) records.forEach(follow);
    else mirror.touch(dom.rootElementOf(document) ?? document, ALL);
    const root = mirror.update();
    if (root?.node !== rootElement) {
      rootElement = root?.node;
      listenToWindow();
    }
    unfinished = waitsForParser && document.readyState === 'loading' ? root : undefined;
    if (root && !unfinished) consider(root);
    if (!unfinished) return;
    // The parser may yet give the last element a shadow root.
    let last: Node = document;
    for (let child = dom.lastChildOf(last); child; child = dom.lastChildOf(last)) last = child;
    mirror.touch(last, INSIDE);
  }

  function look(records = observer.takeRecords(), waitsForParser = true): void {
    if (hasStopped) return;
    try {
      update(records, waitsForParser);
    } catch (thrown) {
      // The mirror has missed changes, and cannot be trusted again.
      hasStopped = true;
      observer.disconnect();
      dom.quietly(outbox.drop)(thrown instanceof TooDeep || thrown instanceof RangeError ? 'depth' : 'fault');
    }
  }

  function lookSoon(): void {
    if (isLookDue) return;
    isLookDue = true;
    queueMicrotask(() => {
      isLookDue = false;
      look();
    });
  }

  /** A radio button and an option change their like, and a fieldset what it holds. */
  function touchField(element: Element): void {
    const tag = dom.tagOf(element);
    const { type, name } = (tag === 'input' ? element : {}) as Partial<HTMLInputElement>;
    mirror.touch(element, tag === 'select' ? ALL : ITSELF);
    if (tag === 'option') mirror.touch(element.closest('select') ?? element, ALL);
    if (type !== 'radio' || !name) return;
    for (const other of (element.getRootNode() as ParentNode).querySelectorAll('input[type=radio]'))
      if ((other as HTMLInputElement).name === name) mirror.touch(other, ITSELF);
  }

  function changeElement(element: Element): void {
    touchField(element);
    lookSoon();
  }

  const changeAll = (node: Node): void => {
    mirror.touch(node, ALL);
    lookSoon();
  };
  const changeRoute = (): void => void startTimer(() => look(), ROUTE_DELAY_MS);
  const afterEvent = (act: () => void): void => void startTimer(dom.quietly(act));

  const onEvent = dom.quietly((event: Event) => {
    const { type } = event;
    const target = (event.composedPath()[0] ?? event.target) as Node;
    if (!dom.isElement(target)) return;
    const tag = dom.tagOf(target);
    if (type === 'focusin') focused = target;
    else if (type === 'load') {
      if (tag === 'iframe' || tag === 'link') changeElement(target);
      const sheet = tag === 'link' ? (target as HTMLLinkElement).sheet : null;
      if (sheet && isBlobSheet(sheet)) noteRules(scriptedCssOf(sheet));
    } else if (type === 'reset' || type === 'submit') afterEvent(() => changeAll(target));
    else {
      if (type === 'focusout') focused = undefined;
      if (type === 'input') typing.read(target, true);
      if (type !== 'input' && typing.hasNews()) outbox.sendSoon();
      // These come before the state that they tell of.
      if (type === 'focusout' || type === 'invalid') afterEvent(() => changeElement(target));
      else changeElement(target);
    }
  });

  function listenIn(root: Window | Document | ShadowRoot): void {
    for (const type of ['input', 'change', 'invalid', 'reset', 'submit', 'toggle', 'focusin', 'focusout', 'load'])
      listen(root, type, onEvent, true);
  }

  const flush = dom.quietly(() => {
    look(undefined, false);
    outbox.sendAll();
  });
  const leave = dom.quietly(() => {
    look(undefined, false);
    outbox.leave();
  });
  const onReadyState = (): void => look();
  const onVisibility = (): void => (document.visibilityState === 'hidden' ? leave() : undefined);
  const onHashChange = dom.quietly(() => {
    for (const element of [target, (target = document.querySelector(':target'))]) if (element) changeElement(element);
    changeRoute();
  });
  let target: Element | null = null;

  /** Adding a listener again does nothing, unless `document.open()` has removed it. */
  function listenToWindow(): void {
    listenIn(document);
    listen(document, 'readystatechange', onReadyState);
    listen(document, 'visibilitychange', onVisibility);
    listen(view, 'beforeunload', leave);
    listen(view, 'pagehide', leave);
    listen(view, 'popstate', changeRoute);
    for (const type of ['hashchange', 'DOMContentLoaded']) listen(view, type, onHashChange);
    onNewRoot?.();
  }

  hearUnobservedChanges(view as typeof window, {
    element: changeElement,
    shadowRoot(root) {
      mirror.attach(root);
      lookSoon();
    },
    adoption(root) {
      mirror.touch(root, ITSELF);
      if (root === document) queueMicrotask(dom.quietly(() => noteAdoption(root)));
      queueMicrotask(lookSoon);
    },
    definition(name) {
      undefinedElements.get(name)?.forEach(changeElement);
      undefinedElements.delete(name);
    },
    beforeEdit: noteEdit,
    beforeRulesGo(sheet) {
      const unaware = moments.held().filter(({ cssBySheet }) => !cssBySheet.has(sheet));
      const css = unaware.length > 0 ? scriptedCssOf(sheet) : '';
      for (const { cssBySheet } of unaware) cssBySheet.set(sheet, css);
    },
    rules: noteRules,
    route: changeRoute,
    popup: onBlankWindow,
  });
  observer.observe(document, OBSERVED);
  listenToWindow();
  lookSoon();
  return flush;
}
