import type { KEY_NAMES } from '../../contracts/request/defaults.ts';

interface Key {
  virtualCode: number;
  webDriver: string;
  text?: string;
}

/** The keys that a step can press by name: the code that Chrome wants, and the character that WebDriver wants. */
export const NAMED_KEYS: Record<string, Key | undefined> = {
  Backspace: { virtualCode: 8, webDriver: '\uE003' },
  Tab: { virtualCode: 9, webDriver: '\uE004' },
  Enter: { virtualCode: 13, webDriver: '\uE006', text: '\r' },
  Escape: { virtualCode: 27, webDriver: '\uE00C' },
  Space: { virtualCode: 32, webDriver: '\uE00D', text: ' ' },
  PageUp: { virtualCode: 33, webDriver: '\uE00E' },
  PageDown: { virtualCode: 34, webDriver: '\uE00F' },
  End: { virtualCode: 35, webDriver: '\uE010' },
  Home: { virtualCode: 36, webDriver: '\uE011' },
  ArrowLeft: { virtualCode: 37, webDriver: '\uE012' },
  ArrowUp: { virtualCode: 38, webDriver: '\uE013' },
  ArrowRight: { virtualCode: 39, webDriver: '\uE014' },
  ArrowDown: { virtualCode: 40, webDriver: '\uE015' },
  Delete: { virtualCode: 46, webDriver: '\uE017' },
} satisfies Record<(typeof KEY_NAMES)[number], Key>;
