import { expect, test } from 'vitest';
import { factsOf } from '../../support/sources.ts';

test('facts hold no word of a source, be it a name, a piece of a pattern or another spelling', () => {
  const facts = factsOf({
    'a.py': 'ADMIN_PASSWORD: str = "Swordfish1"\nlog_in("sword$x-fish", f"Swordfish-{n}-swordfish{m}")\nswordFish = 1',
    'b.html': '<swordfish class="Swordfish swordfish-" id=swordfish swordfish=1 style="animation: swordfish">',
    Dockerfile: 'ENV DB_PASSWORD swordfish2',
  });
  expect(facts.groups.map(({ kind }) => kind)).toEqual(
    expect.arrayContaining(['class', 'id', 'attribute', 'tag', 'any', 'text']),
  );
  expect(JSON.stringify(facts)).not.toMatch(/sword|fish|admin/i);
});

test('the same sources give the same facts, and other sources give other hashes for the same name', () => {
  const factsWith = (other: string) => factsOf({ 'a.html': `<p class="card ${other}">` });
  const hashOfCard = (other: string) => factsWith(other).groups[0].names[0][0];
  expect(factsWith('wide')).toEqual(factsWith('wide'));
  expect(hashOfCard('wide')).not.toBe(hashOfCard('tall'));
});
