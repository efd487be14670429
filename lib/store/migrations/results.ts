// Reads what any release has stored, and gives it today's shape. No code outside lib/store knows what they lack.
//
//   evidence without a strength                  `name`, as which it was ranked
//   a judgement without guesses or definitions   has none, and its page is audited again on resuming
//   the reason `matched-elsewhere`               `not-judged`
//   a notice that `isAboutUnmatched`             its page is audited again on resuming
//   a stylesheet without definitions             they are read from its text
//   a class map without elements                 classes that have the same box count as one element's
//   a reported stylesheet with `otherIds`        its pages get the id that the report has
import { z } from 'zod';
import { judgementSchema } from '../../contracts/results/judgement.ts';
import { noticeSchema } from '../../contracts/results/notice.ts';
import {
  type ClassMap,
  type PageResult,
  pageResultSchema,
  type PicturedElement,
} from '../../contracts/results/page-result.ts';
import { reportSchema } from '../../contracts/results/report.ts';
import { type Stylesheet, stylesheetSchema } from '../../contracts/results/stylesheet.ts';
import { evidenceSchema, findingSchema, NOT_JUDGED, strengthSchema } from '../../contracts/results/verdict.ts';

const withStrength = { evidence: evidenceSchema.extend({ strength: strengthSchema.default('name') }).optional() };

const reportedSheet = reportSchema.shape.stylesheets.element;
const reportedRule = reportedSheet.shape.rules.element;

/**
 * The outcome of a run, as in the `report.json` of any release.
 * @example const report = reportSchema.parse(JSON.parse(await readFile('out/report.json', 'utf8')));
 */
export const storedReportSchema = reportSchema.extend({
  selectors: reportSchema.shape.selectors.element.extend(withStrength).array(),
  stylesheets: z.array(
    reportedSheet.extend({
      otherIds: z.array(z.string()).optional(),
      rules: reportedRule
        .extend({ selectors: reportedRule.shape.selectors.element.extend(withStrength).array() })
        .array(),
    }),
  ),
});

const isMatchedElsewhere = (finding: unknown): boolean =>
  finding instanceof Object && Reflect.get(finding, 'reason') === 'matched-elsewhere';
const findings = z.array(
  z.preprocess((finding) => (isMatchedElsewhere(finding) ? NOT_JUDGED : finding), findingSchema.extend(withStrength)),
);
const sheetFindings = judgementSchema.shape.stylesheets.element;
const sheets = sheetFindings
  .extend({ unmatched: sheetFindings.shape.unmatched.element.extend(withStrength).array() })
  .array();

function withElements(map: ClassMap): ClassMap {
  if (map.elements) return map;
  const byBox = new Map<string, PicturedElement>();
  for (const [name, boxes] of map.boxes) {
    for (const box of boxes) {
      const element = byBox.get(box.join()) ?? { tag: '', classes: [], box };
      if (element.classes.at(-1) !== name) element.classes.push(name);
      byBox.set(box.join(), element);
    }
  }
  return { ...map, elements: [...byBox.values()] };
}

/**
 * What `audit-page` returns and a run stores, in any release.
 * @example const result = pageResultSchema.parse(JSON.parse(lambdaPayload));
 */
export const storedPageSchema = pageResultSchema.extend({
  findings,
  classMap: pageResultSchema.shape.classMap.unwrap().overwrite(withElements).optional(),
  judgement: judgementSchema
    .extend({
      stylesheets: sheets,
      lateStylesheets: sheets.optional(),
      guessedClasses: judgementSchema.shape.guessedClasses.default([]),
      definitionUses: judgementSchema.shape.definitionUses.default([]),
    })
    .optional(),
});

/** A stored page that may be merged with today's. An empty list in place of what it never looked for would mean "unused". */
export const resumablePageSchema = pageResultSchema.extend({
  findings,
  warnings: noticeSchema.extend({ isAboutUnmatched: z.never().optional() }).array(),
});

/** A run that one release began and another resumed has one stylesheet under two ids. */
export function withReportedIds(result: PageResult, report: z.output<typeof storedReportSchema>): PageResult {
  const { judgement } = result;
  const ids = new Map(report.stylesheets.flatMap(({ id, otherIds = [] }) => otherIds.map((other) => [other, id])));
  if (!judgement || ids.size === 0) return result;
  const stylesheets = judgement.stylesheets.map((sheet) => ({ ...sheet, id: ids.get(sheet.id) ?? sheet.id }));
  return { ...result, judgement: { ...judgement, stylesheets } };
}

export const storedStylesheetSchema = stylesheetSchema.partial({ definitions: true, references: true });

export async function migrateStylesheet(stored: z.output<typeof storedStylesheetSchema>): Promise<Stylesheet> {
  const { definitions, references } = stored;
  if (definitions && references) return { ...stored, definitions, references };
  const analysis = (await import('../../css/analyse.ts')).analyseStylesheet(stored.text);
  return { ...stored, definitions: analysis.definitions, references: analysis.references };
}
