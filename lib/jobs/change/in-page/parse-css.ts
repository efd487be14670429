// Answers the questions of `css/edits/browser-reading.ts` with this browser's parser.
import type { Answers, Longhand, Questions } from '../../../css/edits/browser-reading.ts';

function parsed(text: string): CSSRuleList {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(text);
  return sheet.cssRules;
}

function* marksIn(rules: CSSRuleList, prefix: string): Generator<number> {
  for (const rule of rules) {
    const mark = rule instanceof CSSStyleRule && [...rule.style].find((name) => name.startsWith(prefix));
    if (mark) yield Number(mark.slice(prefix.length));
    if (rule instanceof CSSStyleRule || rule instanceof CSSGroupingRule) yield* marksIn(rule.cssRules, prefix);
  }
}

function longhandsIn(declaration: string, style: CSSStyleDeclaration): Longhand[] {
  style.cssText = declaration;
  return [...style].map((name) => [name, style.getPropertyValue(name), style.getPropertyPriority(name) !== '']);
}

export function parseCss({ markedText, markPrefix, declarations, definitions }: Questions): Answers {
  const { style } = new Image();
  return {
    keptMarks: [...marksIn(parsed(markedText), markPrefix)],
    longhands: declarations.map((declaration) => longhandsIn(declaration, style)),
    definitions: definitions.map((text) => parsed(text)[0]?.cssText ?? ''),
  };
}
