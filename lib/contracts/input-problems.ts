import type { z } from 'zod';
import { SECRET_KEYS } from './request/defaults.ts';
import { CheckCssError } from './errors.ts';
import { nearestWord } from '../text/nearest-word.ts';
import { withoutUrlSecrets } from '../urls/page-url.ts';

/** One thing wrong with an input. `field` is a path such as `viewports[0].width`, and empty for the whole. */
export interface Problem {
  field: string;
  message: string;
}

const MAX_SHOWN_LENGTH = 80;
const MAX_LISTED_PROBLEMS = 20;
const SECRET_NAME = /password|secret|token/i;

const TYPE_NAMES: Record<string, string> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'an object',
  record: 'an object',
};

/** Everything that is wrong with an input, in plain words. A schema's own messages are kept. */
export function explain(schema: z.ZodType, input: unknown): Problem[] {
  const knownKeys = new Map<string, string[]>();
  const { error } = schema.safeParse(input, {
    error: (issue) => {
      if (issue.code === 'unrecognized_keys') knownKeys.set(issue.keys.join(), keysOf(issue.inst));
      return describe(issue);
    },
  });
  const problemsOf = (issue: z.core.$ZodIssue, parent: PropertyKey[]): Problem[] => {
    const path = [...parent, ...issue.path];
    if (issue.code === 'unrecognized_keys') {
      const known = knownKeys.get(issue.keys.join()) ?? [];
      return issue.keys.map((key) => ({ field: fieldName([...path, key]), message: unknownKey(key, known) }));
    }
    if (issue.code === 'invalid_key') {
      // A malformed header is often a bare token, so its name is as secret as its value.
      const field = fieldName(isSecret(path) ? path.slice(0, -1) : path);
      return issue.issues.map(({ message }) => ({ field, message }));
    }
    // The members of a union are described before their path is known, so they would show a secret.
    const candidates = issue.code === 'invalid_union' && !isSecret(path) ? issue.errors.filter(isRightType) : [];
    const closest = candidates.sort((a, b) => a.length - b.length)[0];
    return closest?.flatMap((inner) => problemsOf(inner, path)) ?? [{ field: fieldName(path), message: issue.message }];
  };
  return error?.issues.flatMap((issue) => problemsOf(issue, [])) ?? [];
}

/** One line for each problem. */
export function listProblems(problems: Problem[]): string {
  const lines = problems
    .slice(0, MAX_LISTED_PROBLEMS)
    .map(({ field, message }) => (field ? `${field}: ${message}` : message));
  const unlisted = problems.length - lines.length;
  return [...lines, ...(unlisted ? [`and ${unlisted} more`] : [])].join('\n');
}

/** The checked input, or an `invalid-request` error that lists its problems. */
export function checkInput<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const checked = schema.safeParse(input);
  if (checked.success) return checked.data;
  throw new CheckCssError('invalid-request', listProblems(explain(schema, input)));
}

/** A user's text inside a message: quoted, short, and without a URL's password or token. */
export function quoted(text: string): string {
  const safe = withoutUrlSecrets(text);
  const short = safe.length > MAX_SHOWN_LENGTH ? `${safe.slice(0, MAX_SHOWN_LENGTH)}…` : safe;
  return `"${short.replace(/\p{Cc}/gu, '\uFFFD')}"`;
}

function describe(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return 'is required';
  const shown = isSecret(issue.path ?? []) ? '' : `, not ${show(issue.input)}`;
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${TYPE_NAMES[issue.expected] ?? issue.expected}${shown}`;
    case 'invalid_value':
      return `must be ${issue.values.length > 1 ? 'one of ' : ''}${issue.values.map(String).join(', ')}${shown}`;
    case 'too_small':
      if (issue.origin === 'string' || issue.origin === 'array') {
        return issue.minimum === 1 ? 'cannot be empty' : `must have at least ${issue.minimum} ${unitOf(issue.origin)}`;
      }
      return `must be ${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}${shown}`;
    case 'too_big':
      if (issue.origin === 'string' || issue.origin === 'array') {
        return `can have at most ${issue.maximum} ${unitOf(issue.origin)}`;
      }
      return `must be ${issue.inclusive ? 'at most' : 'less than'} ${issue.maximum}${shown}`;
    case 'invalid_format':
      return `must ${issue.format === 'regex' ? `match ${issue.pattern}` : `be a valid ${issue.format}`}${shown}`;
    case 'invalid_union':
      return 'has none of the forms allowed here';
    default:
      return undefined;
  }
}

function unitOf(origin: string): string {
  return origin === 'string' ? 'characters' : 'entries';
}

function show(value: unknown): string {
  if (typeof value === 'string') return quoted(value);
  if (typeof value === 'number' || typeof value === 'boolean' || typeof value === 'bigint') return String(value);
  if (value === null) return 'null';
  return Array.isArray(value) ? 'a list' : 'an object';
}

function isSecret(path: readonly PropertyKey[]): boolean {
  const secretKeys: readonly string[] = SECRET_KEYS;
  return path.map(String).some((key) => secretKeys.includes(key) || SECRET_NAME.test(key));
}

function isRightType(issues: z.core.$ZodIssue[]): boolean {
  return !issues.some(({ code, path }) => path.length === 0 && (code === 'invalid_type' || code === 'invalid_value'));
}

function keysOf(schema: unknown): string[] {
  const shape = schema instanceof Object && 'shape' in schema ? schema.shape : undefined;
  return shape instanceof Object ? Object.keys(shape) : [];
}

function unknownKey(key: string, known: string[]): string {
  const nearest = nearestWord(key, known);
  if (nearest) return `unknown key: did you mean "${nearest}"?`;
  return known.length > 0 && known.length <= 8 ? `unknown key: use ${known.join(', ')}` : 'unknown key';
}

export function fieldName(path: PropertyKey[]): string {
  const parts = path.map((key) =>
    typeof key === 'number' ? `[${key}]` : `.${String(key).slice(0, MAX_SHOWN_LENGTH)}`,
  );
  return parts.join('').replace(/^\./, '');
}
