import type { CDPSession } from 'puppeteer-core';
import type { Tab } from '../../engine.ts';
import { NAMED_KEYS } from '../keys.ts';

export function chromeInput(session: CDPSession): Pick<Tab, 'point' | 'press'> {
  return {
    async point(x, y, click) {
      await session.send('Input.dispatchMouseEvent', { type: 'mouseMoved', x, y });
      for (const type of click ? (['mousePressed', 'mouseReleased'] as const) : []) {
        await session.send('Input.dispatchMouseEvent', { type, x, y, button: 'left', clickCount: 1 });
      }
    },
    async press(keys) {
      for (const name of keys) {
        const named = NAMED_KEYS[name];
        const text = named ? named.text : name;
        const letterCode = /^[a-z\d ]$/i.test(name) ? name.toUpperCase().charCodeAt(0) : 0;
        const key = {
          key: name === 'Space' ? ' ' : name,
          code: named && name,
          windowsVirtualKeyCode: named?.virtualCode ?? letterCode,
        };
        await session.send('Input.dispatchKeyEvent', { type: text ? 'keyDown' : 'rawKeyDown', text, ...key });
        await session.send('Input.dispatchKeyEvent', { type: 'keyUp', ...key });
      }
    },
  };
}
