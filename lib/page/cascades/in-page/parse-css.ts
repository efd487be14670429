// Answers the questions of `css/edits/browser-reading.ts` with this browser's parser.
import type { Answers, Longhand, Questions } from '../../../css/edits/browser-reading.ts';
import { plainValue } from '../../../css/edits/plain-values.ts';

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

/** In a keyframe the order of the properties says nothing. */
function spell(rule: CSSRule | undefined): string {
  if (!(rule instanceof CSSKeyframesRule)) return rule?.cssText ?? '';
  const steps = ([...rule.cssRules] as CSSKeyframeRule[]).flatMap(({ keyText, style }) => {
    const values = [...style].sort().map((name) => `${name}: ${plainValue(name, style.getPropertyValue(name))};`);
    return keyText.split(', ').map((key) => `${key} { ${values.join(' ')} }`);
  });
  const inOrder = steps.sort((a, b) => parseFloat(a) - parseFloat(b));
  return `${rule.cssText.slice(0, rule.cssText.indexOf('{'))}{ ${inOrder.join(' ')} }`;
}

export function parseCss({ markedText, markPrefix, declarations, definitions }: Questions): Answers {
  const { style } = new Image();
  return {
    keptMarks: [...marksIn(parsed(markedText), markPrefix)],
    longhands: declarations.map((declaration) => longhandsIn(declaration, style)),
    definitions: definitions.map((text) => spell(parsed(text)[0])),
  };
}
