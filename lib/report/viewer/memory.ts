// What a reader did in each step of the history, such as scrolling and opening rows, so that Back finds it as it was left.
import type { RefObject } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';

const STORAGE_KEY = 'check-css';
const MAX_STORED_STEPS = 50;

type Memory = Record<string, unknown>;

/** It outlives the document: a screenshot opens in its place, and `--watch` loads it again. */
function storedMemories(): Map<string, Memory> {
  try {
    return new Map(JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? '[]') as [string, Memory][]);
  } catch {
    // A sandboxed page has no storage.
    return new Map();
  }
}

const memories = storedMemories();
let step = '';
let memory: Memory = {};

function store(): void {
  memory.scrollY = scrollY;
  try {
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify([...memories].slice(-MAX_STORED_STEPS)));
  } catch {
    // As above.
  }
}
addEventListener('pagehide', store);
history.scrollRestoration = 'manual';

/** Turns to the memory of the history's present step, and gives that step's id. Call it before the view changes. */
export function enterStep(): string {
  if (typeof history.state !== 'string') history.replaceState(Math.random().toString(36), '');
  if (history.state === step) return step;
  memory.scrollY = scrollY;
  step = history.state as string;
  memory = memories.get(step) ?? {};
  memories.delete(step);
  memories.set(step, memory);
  return step;
}

/** Like `useState`. The name tells it from the others of its view. */
export function useRemembered<Value>(name: string, initial: Value): [Value, (value: Value) => void] {
  const [own] = useState(memory);
  const [, setChangeCount] = useState(0);
  function remember(value: Value): void {
    own[name] = value;
    setChangeCount((count) => count + 1);
  }
  return [(own[name] as Value | undefined) ?? initial, remember];
}

/** The properties for a box that scrolls by itself. */
export function useRememberedScroll<Box extends HTMLElement>(
  name: string,
): { ref: RefObject<Box | null>; onScroll: () => void } {
  const [own] = useState(memory);
  const ref = useRef<Box>(null);
  useLayoutEffect(() => {
    if (typeof own[name] === 'number') ref.current?.scrollTo({ top: own[name] });
  }, []);
  return { ref, onScroll: () => void (own[name] = ref.current?.scrollTop ?? own[name]) };
}

/** Whether the reader has been in this step before, so that a view need not scroll to its subject. */
export const isReturn = (): boolean => memory.scrollY !== undefined;

/** Scrolls to where this step was left, and again as its parts arrive, until the reader acts or the result is called. */
export function restoreScroll(): () => void {
  const top = Number(memory.scrollY ?? 0);
  scrollTo(0, top);
  const growth = new ResizeObserver(() => scrollTo(0, top));
  if (top > 0) growth.observe(document.body);
  const ending = new AbortController();
  function end(): void {
    growth.disconnect();
    ending.abort();
  }
  for (const type of ['wheel', 'pointerdown', 'keydown']) addEventListener(type, end, { signal: ending.signal });
  return end;
}
