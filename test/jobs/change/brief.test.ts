import { expect, test } from 'vitest';
import { briefSections } from '../../../lib/jobs/change/brief.ts';
import { textLines } from '../../../lib/report/formats/text.ts';
import { painter } from '../../../lib/text/terminal.ts';

const changed = (selector: string, place: object) => ({
  selector,
  name: 'order',
  before: '1',
  after: '2',
  elementCount: 1,
  pageCount: 1,
  cause: { edit: 'edited', stylesheet: 'main.scss', line: 1, column: 1, ...place },
});
const inPartial = (file: string) => ({ original: { source: file, file, line: 1, column: 1 } });

function reportWith(properties: object[]): any {
  const pairs = [{ file: 'main.scss', url: 'http://a/main.css', pageCount: 1 }];
  const change = { properties, pairs, elementCount: 1, followerCount: 0, pageCount: 1, unusedFiles: [], untested: [] };
  return { change, auditedPageCount: 1, complete: true, pages: [], warnings: [], gaps: [] };
}

test('an answer lists what is new in the saved files, then what else is new, then what was told before', () => {
  const told = changed('.told', inPartial('_saved.scss'));
  const report = reportWith([
    told,
    changed('.random', inPartial('_other.scss')),
    changed('.partial', inPartial('_saved.scss')),
    changed('.plain', { stylesheet: 'plain.css' }),
  ]);
  function orderAfter(...savedFiles: string[]) {
    const sections = briefSections(report, { all: false, previous: reportWith([told]), savedFiles });
    return textLines(sections, { paint: painter(false) }).flatMap((line) => line.match(/^\s*(\.\w+) /)?.[1] ?? []);
  }
  expect(orderAfter('_saved.scss')).toEqual(['.partial', '.random', '.plain', '.told']);
  expect(orderAfter('plain.css')).toEqual(['.plain', '.random', '.partial', '.told']);
});
