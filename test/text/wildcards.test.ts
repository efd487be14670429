import fc from 'fast-check';
import { expect, test } from 'vitest';
import { matchesWildcards } from '../../lib/text/wildcards.ts';

test('wildcards match what the same regular expression matches', () => {
  const textOf = (...units: string[]) => fc.string({ unit: fc.constantFrom(...units), maxLength: 6 });
  const property = fc.property(textOf('a', 'b', '*'), textOf('a', 'b'), (pattern, text) => {
    expect(matchesWildcards(pattern.split('*'), text)).toBe(
      new RegExp(`^${pattern.replaceAll('*', '.*')}$`).test(text),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
