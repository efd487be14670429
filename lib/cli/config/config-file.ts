import path from 'node:path';
import type { z } from 'zod';
import { parseJsonc } from '../../codecs/jsonc.ts';
import { decodeText } from '../../codecs/text.ts';
import { CheckCssError, messageOf } from '../../contracts/errors.ts';
import { type Problem, explain, listProblems } from '../../contracts/input-problems.ts';
import { fileLabel, readUserFile } from '../../discover/read-file.ts';
import { expandReferences } from './environment.ts';
import { withPathsFrom } from './paths.ts';

/** @limit other Config file: {MAX_MEGABYTES} MB. */
const MAX_MEGABYTES = 50;

/**
 * The settings in a config file, checked against a schema but without its defaults, so that flags can be laid over
 * them. References to the environment are filled in, and relative paths start from the file's folder.
 */
export async function readConfigFile<Schema extends z.ZodType>(
  file: string,
  schema: Schema,
  environment: NodeJS.ProcessEnv = process.env,
): Promise<z.input<Schema>> {
  function refuse(problems: Problem[]): never {
    const list = listProblems(problems);
    const separator = problems.length > 1 ? '\n' : ' ';
    throw new CheckCssError('config-unreadable', `Cannot use the config file ${fileLabel(file)}:${separator}${list}`);
  }

  const bytes = await readUserFile(file, {
    what: 'config file',
    code: 'config-unreadable',
    maxMegabytes: MAX_MEGABYTES,
  });
  let parsed: unknown;
  try {
    parsed = parseJsonc(decodeText(bytes));
  } catch (thrown) {
    refuse([{ field: '', message: messageOf(thrown) }]);
  }
  if (!(parsed instanceof Object) || Array.isArray(parsed)) {
    refuse([{ field: '', message: 'it must hold an object, such as { "urls": ["https://example.com"] }' }]);
  }

  const settings = Object.fromEntries(Object.entries(parsed).filter(([key]) => key !== '$schema'));
  const expansion = expandReferences(settings, environment);
  const unset = new Set(expansion.problems.map(({ field }) => field));
  const invalid = explain(schema, expansion.value)
    .filter(({ field }) => !unset.has(field))
    .map(({ field, message }) => ({ field, message: expansion.hideValues(message) }));
  if (unset.size > 0 || invalid.length > 0) refuse([...expansion.problems, ...invalid]);
  return withPathsFrom(path.resolve(path.dirname(file)), expansion.value as object) as z.input<Schema>;
}
