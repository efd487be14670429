// Places in the project for stored stylesheets that no job has judged.
import type { Stylesheet } from '../contracts/results/stylesheet.ts';
import { locateStylesheets, type Project } from './locate.ts';

const NO_VERDICT = { status: 'unknown', reason: null } as const;

export interface LocatedSheet extends Pick<Stylesheet, 'id' | 'url' | 'text' | 'rules'> {
  definitions: Omit<Stylesheet['definitions'][number], 'key'>[];
  /** The project's file that has this very text. */
  file?: string;
}

/** In the order given. Without a project, a stylesheet has the places that its source map gave it. */
export async function locateStored(
  sheets: { stored: Stylesheet; firstPage: string }[],
  project: Project | undefined,
): Promise<LocatedSheet[]> {
  if (!project || sheets.length === 0) return sheets.map(({ stored }) => stored);
  const byId = new Map(sheets.map((sheet) => [sheet.stored.id, sheet]));
  const unplaced = {
    stylesheets: [...byId.values()].map(({ stored: { id, url, text, rules }, firstPage }) => ({
      id,
      url,
      pageCount: 1,
      firstPage,
      bytes: text.length,
      rules: rules.map((rule) => ({
        ...rule,
        selectors: rule.selectors.map((each) => ({ ...each, ...NO_VERDICT, count: 0, pageCount: 0 })),
      })),
    })),
    definitions: [...byId.values()].flatMap(({ stored: { id, definitions } }) =>
      definitions.map((definition) => ({ ...definition, ...NO_VERDICT, stylesheet: id })),
    ),
  };
  const read = async (id: string): Promise<Stylesheet> => byId.get(id)?.stored as Stylesheet;
  const { stylesheets, definitions = [] } = await locateStylesheets(unplaced, read, project);
  return sheets.map(({ stored: { id, url, text } }) => {
    const { file, rules = [] } = stylesheets.find((sheet) => sheet.id === id) ?? {};
    return { id, url, text, file, rules, definitions: definitions.filter(({ stylesheet }) => stylesheet === id) };
  });
}
