// The words of code outside its strings.
import type { FactWriter } from '../facts.ts';
import { noteTag } from '../text/tags.ts';
import type { Span } from './reader.ts';
import { isRandom } from './names.ts';

const WORD = /[a-zA-Z_\u00c0-\ud7ff][\w\u00c0-\ud7ff]{0,100}(?:-+\w{1,100}){0,20}/g;

/**
 * A key, as in `{ folded: isShut }`, and a symbol, as in `:wide`, are strings without quotes. Any other identifier is a
 * guess: frameworks make classes of the names of enum members, fields, models and actions.
 */
export function noteBareWords(writer: FactWriter, { text, offset }: Span): void {
  WORD.lastIndex = 0;
  for (let found = WORD.exec(text); found; found = WORD.exec(text)) {
    const { 0: word, index } = found;
    if (isRandom(word)) continue;
    const before = index > 0 ? text[index - 1] : '';
    const after = text.charAt(index + word.length);
    const isKey = after === ':' && text[index + word.length + 1] !== ':' && before !== '.' && before !== '$';
    const isSymbol = before === ':' && /^[\s([,]?$/.test(text[index - 2] ?? '');
    const isAttribute = after === '=' && word.includes('-');
    if (before === '<' && /^[a-z][a-z\d-]*$/.test(word)) noteTag(writer, word, offset + index);
    else writer.name('any', word, offset + index, isKey || isSymbol || isAttribute ? 'name' : 'guess');
  }
}
