import type { OpenPage } from '../../browser/engine.ts';
import type { Notice } from '../../contracts/results/notice.ts';

const SCRIPTS = ['Han', 'Hiragana', 'Katakana', 'Hangul', 'Arabic', 'Hebrew', 'Devanagari', 'Bengali', 'Tamil', 'Thai'];
const MAX_NAMED = 8;

/** The character itself would be no help where the terminal lacks the font too. */
function scriptOf(character: string): string {
  if (/\p{Emoji_Presentation}/u.test(character)) return 'emoji';
  const script = SCRIPTS.find((name) => new RegExp(`\\p{Script_Extensions=${name}}`, 'u').test(character));
  return script ?? `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;
}

/** A warning if the page's pictures show blanks or boxes in place of text. */
export async function missingFontWarnings({ frames }: OpenPage): Promise<Notice[]> {
  // A frame that has gone away has nothing to show.
  const missing = await Promise.all(frames.map((frame) => frame.call('missingGlyphs').catch(() => [])));
  const scripts = [...new Set(missing.flat().map(scriptOf))].slice(0, MAX_NAMED).sort();
  if (scripts.length === 0) return [];
  const cure = 'Install a font for it, such as Noto, or on AWS name one in the property fonts.';
  return [{ code: 'font-missing', message: `Pictures lack text that has no font (${scripts.join(', ')}). ${cure}` }];
}
