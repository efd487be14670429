import { z } from 'zod';
import { escapeRegExp } from '../../text/escape-regexp.ts';
import { messageOf } from '../errors.ts';

const MAX_PATTERN_LENGTH = 1000;

/** `/expression/flags`, a bare expression that is anchored or holds `.*`, or a name in which `*` is any text. */
export function safelistExpression(pattern: string): RegExp {
  const [, source, flags = ''] = /^\/(.+)\/([a-z]*)$/s.exec(pattern) ?? [];
  if (source !== undefined) return new RegExp(source, flags.replace(/[gy]/g, ''));
  if (/^\^|\$$|.\.[*+]/.test(pattern)) return new RegExp(pattern);
  const name = pattern.replace(/^[.#]/, '').replace(/\\(\W)/g, '$1');
  return new RegExp(`^${name.split('*').map(escapeRegExp).join('.*')}$`);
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
