// What a page's HTML has to do with its looks, apart from the text of its stylesheet files.
import { Parser } from 'htmlparser2';
import type { PageOutline } from '../../../contracts/request/swap.ts';
import { withoutMapComments } from '../../../css/source-map.ts';
import { digest } from '../../../text/digest.ts';

/** Whatever line ends and indents it was saved with. */
export const comparableText = (text: string): string => text.replace(/\s+/g, ' ').trim();

/** Servers often name no encoding for a script, so only its ASCII is sure to read as it does on disk. */
export const scriptDigest = (text: string): string => digest(text.replace(/[^!-~]+/g, ' ').trim());

/** `styleTexts` are those of its `<style>` elements, as `comparableText` gives them. */
export function outlineOf(html: string): { outline: PageOutline; styleTexts: string[] } {
  const [texts, stylesheets]: [string[], string[]] = [[], []];
  const [attributes, classes] = [new Set<string>(), new Set<string>()];
  let isInStyle = false;
  new Parser({
    onopentag(tag, { style, class: names = '', rel = '', href }) {
      isInStyle = tag === 'style';
      if (isInStyle) texts.push('');
      if (style) attributes.add(comparableText(style));
      for (const name of comparableText(names).split(' ')) if (name) classes.add(name);
      if (tag === 'link' && href && /\bstylesheet\b/i.test(rel))
        stylesheets.push(href.startsWith('data:') ? digest(href) : href.replace(/[?#].*|^(\w+:)?\/\/[^/]*/gs, ''));
    },
    ontext(text) {
      if (isInStyle) texts.push((texts.pop() ?? '') + text);
    },
    onclosetag: () => void (isInStyle = false),
  }).end(html);
  const styles = [...texts.map((text) => comparableText(withoutMapComments(text))), ...[...attributes].sort()];
  return {
    outline: { styles: digest(styles.join('\n')), classes: digest([...classes].sort().join(' ')), stylesheets },
    styleTexts: texts.map(comparableText),
  };
}
