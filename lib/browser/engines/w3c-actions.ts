// Input as W3C actions, which WebDriver and WebDriver BiDi share.
import type { Input } from 'webdriver-bidi-protocol';
import { NAMED_KEYS } from './keys.ts';

export function pointActions(x: number, y: number, click: boolean): Input.SourceActions[] {
  const actions: Input.PointerSourceAction[] = [{ type: 'pointerMove', x: Math.round(x), y: Math.round(y) }];
  if (click) actions.push({ type: 'pointerDown', button: 0 }, { type: 'pointerUp', button: 0 });
  return [{ type: 'pointer', id: 'mouse', actions }];
}

export function keyActions(keys: string[]): Input.SourceActions[] {
  const actions = keys.flatMap((key): Input.KeySourceAction[] => {
    const value = NAMED_KEYS[key]?.webDriver ?? key;
    return [
      { type: 'keyDown', value },
      { type: 'keyUp', value },
    ];
  });
  return [{ type: 'key', id: 'keyboard', actions }];
}
