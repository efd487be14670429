import type { Rule } from '../contracts/stylesheet.ts';

/** The URL in the last `sourceMappingURL` comment. */
export function sourceMapAddress(css: string): string | undefined {
  const at = css.lastIndexOf('sourceMappingURL=');
  if (at < 0 || !/\/\*\s*[#@]\s*$/.test(css.slice(Math.max(0, at - 20), at))) return undefined;
  return /^[^\s*]+/.exec(css.slice(at + 'sourceMappingURL='.length))?.[0];
}

/** The rules, each with its place in the original source where the map has one. Throws if the map is broken. */
export async function withOriginals(rules: Rule[], mapText: string, mapUrl: string | undefined): Promise<Rule[]> {
  const { AnyMap, originalPositionFor } = await import('@jridgewell/trace-mapping');
  // The format lets a map start with a line that keeps it from running as a script.
  const map = new AnyMap(mapText.replace(/^\)\]\}'.*/, ''), mapUrl);
  return rules.map((rule) => {
    const { source, line, column } = originalPositionFor(map, { line: rule.line, column: rule.column - 1 });
    return source === null || line < 1 || column < 0
      ? rule
      : { ...rule, original: { source, line, column: column + 1 } };
  });
}
