// Writes an `x` over each character of some words, wherever the document shows them, and takes that back. The text is
// replaced and not painted over, since its width would tell of it too.
import { attributeOf } from '../dom/attributes.ts';
import { unremembered } from '../matching/mutation-history.ts';
import { isA } from '../dom/node-types.ts';
import { allTextNodes, allTrees, read, selectEverywhere } from '../dom/trees.ts';

const SHOWN_ATTRIBUTES = ['placeholder', 'alt', 'label'];
const UNSHOWN_INPUT = /^(hidden|password|checkbox|radio|file|image|range|color)$/;
/** A page that answers each blanking by writing the word again must not keep us busy for ever. */
const MAX_REPEATS = 200;

/** A text on the screen. `write` returns what undoes it. */
interface Shown {
  text: string;
  write(text: string): () => void;
}

function shown(get: () => string, set: (text: string) => void): Shown {
  const text = get();
  return {
    text,
    write(blanked) {
      set(blanked);
      // A number field drops letters, and the page may write something newer meanwhile.
      const written = get();
      return () => {
        if (get() === written) set(text);
      };
    },
  };
}

const isCode = ({ parentElement }: Text): boolean =>
  parentElement !== null && /^(script|style)$/.test(read(Element, parentElement, 'localName'));

function textNodes(): Shown[] {
  return [...allTextNodes()]
    .filter((node) => !isCode(node))
    .map((node) =>
      shown(
        () => node.data,
        (text) => (node.data = text),
      ),
    );
}

function fieldsAndLabels(): Shown[] {
  return selectEverywhere('input, textarea, img, option, optgroup').flatMap((element) => {
    const texts = SHOWN_ATTRIBUTES.map((name) =>
      shown(
        () => attributeOf(element, name) ?? '',
        (text) => element.setAttribute(name, text),
      ),
    );
    const hasValue =
      isA(HTMLTextAreaElement, element) || (isA(HTMLInputElement, element) && !UNSHOWN_INPUT.test(element.type));
    if (hasValue)
      texts.push(
        shown(
          () => element.value,
          (text) => (element.value = text),
        ),
      );
    return texts.filter(({ text }) => text !== '');
  });
}

/** The `content` of `::before` and `::after`. An animation overrides it without a change to the document. */
function generatedTexts(): Shown[] {
  return selectEverywhere('*').flatMap((element) =>
    ['::before', '::after'].flatMap((pseudoElement): Shown[] => {
      const { content } = getComputedStyle(element, pseudoElement);
      if (!/["(]/.test(content)) return [];
      const text = content.replace(/attr\(([\w-]+)\)/g, (_, name: string) =>
        JSON.stringify(attributeOf(element, name) ?? ''),
      );
      const write = (blanked: string): (() => void) => {
        const keyframes = { content: [blanked, blanked] };
        const animation = Element.prototype.animate.call(element, keyframes, { pseudoElement, fill: 'both' });
        return () => animation.cancel();
      };
      return [{ text, write }];
    }),
  );
}

/** Each text apart, and then the text nodes as one, since markup may cut a word in two. */
export function shownTexts(): string[] {
  const nodes = textNodes().map(({ text }) => text);
  const others = [...fieldsAndLabels(), ...generatedTexts()].map(({ text }) => text);
  return [[...nodes, ...others].join('\n'), nodes.join('')];
}

let undoings: (() => void)[] = [];
let observer: MutationObserver | undefined;

/** Reads the texts as one, and gives each its own part back. */
function blankIn(texts: Shown[], words: string[]): void {
  const whole = words.reduce(
    (text, word) => text.replaceAll(word, 'x'.repeat(word.length)),
    texts.map(({ text }) => text).join(''),
  );
  let start = 0;
  for (const each of texts) {
    const blanked = whole.slice(start, (start += each.text.length));
    if (blanked !== each.text) undoings.push(each.write(blanked));
  }
}

/** Lasts until `unblank`, also where the page writes a word again. */
export function blank(words: string[]): void {
  const longestFirst = words.toSorted((a, b) => b.length - a.length);
  const blankAll = (others: Shown[]): void => {
    unremembered(() => {
      blankIn(textNodes(), longestFirst);
      for (const each of others) blankIn([each], longestFirst);
    });
    observer?.takeRecords();
  };
  blankAll([...fieldsAndLabels(), ...generatedTexts()]);
  let repeats = 0;
  observer = new MutationObserver(() => repeats++ < MAX_REPEATS && blankAll(fieldsAndLabels()));
  for (const tree of allTrees()) observer.observe(tree, { subtree: true, childList: true, characterData: true });
}

export function unblank(): void {
  observer?.disconnect();
  unremembered(() => undoings.reverse().forEach((undo) => undo()));
  undoings = [];
}
