// Tells a rule that a minifier has only respelled from one that was edited.
import { comparable } from './computed-styles.ts';

type Declarations = [property: string, value: string][];

/** The longhands that the declarations come to, and those declarations that this browser cannot expand. */
function meaningOf(declarations: Declarations): string {
  const { style } = new Image();
  const isExpanded = ([property, value]: Declarations[number]): boolean =>
    !/var\(/i.test(value) && CSS.supports(`${property}: ${value}`);
  style.cssText = declarations.map(([property, value]) => `${property}: ${value}`).join(';');
  const longhands = [...style].map((name) => {
    const value = style.getPropertyValue(name).replace(/^calc\((-?[\d.]+[a-z%]*)\)$/, '$1');
    return `${name}: ${comparable(name, value)} ${style.getPropertyPriority(name)}`;
  });
  const others = declarations
    .filter((each) => !isExpanded(each))
    .map((each) => each.join(':').replace(/\s*([,/!])\s*/g, '$1'));
  return [...longhands.sort(), ...others].join('\n');
}

/** For each rule's old and new declarations, whether they mean the same, as `margin: 0 0` and `margin: 0` do. */
export function areRespellings(rules: Declarations[][]): boolean[] {
  return rules.map(([before = [], after = []]) => meaningOf(before) === meaningOf(after));
}
