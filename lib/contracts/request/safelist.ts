import { z } from 'zod';
import { matchesWildcards } from '../../text/wildcards.ts';
import { messageOf } from '../errors.ts';

const MAX_PATTERN_LENGTH = 1000;

/** `/expression/flags`, or a bare expression that is anchored or holds `.*`. Anything else is a name. */
export function safelistExpression(pattern: string): RegExp | undefined {
  const [, source, flags = ''] = /^\/(.+)\/([a-z]*)$/s.exec(pattern) ?? [];
  if (source !== undefined) return new RegExp(source, flags.replace(/[gy]/g, ''));
  return /^\^|\$$|.\.[*+]/.test(pattern) ? new RegExp(pattern) : undefined;
}

/** In a name, `*` is any text. */
export function safelistMatcher(pattern: string): (name: string) => boolean {
  const expression = safelistExpression(pattern);
  if (expression) return (name) => expression.test(name);
  const literals = pattern
    .replace(/^[.#]/, '')
    .replace(/\\(\W)/g, '$1')
    .split('*');
  return (name) => matchesWildcards(literals, name);
}

export const safelistPatternSchema = z
  .string()
  .min(1)
  .max(MAX_PATTERN_LENGTH)
  .superRefine((pattern, context) => {
    try {
      safelistExpression(pattern);
    } catch (error) {
      context.addIssue(`${messageOf(error)}. Correct it, or give a plain name`);
    }
  });
