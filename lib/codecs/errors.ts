import { CheckCssError, type ErrorCode } from '../contracts/errors.ts';
import { MAX_DEPTH, MAX_NUMBER_LENGTH, MAX_VALUE_LENGTH } from './limits.ts';

/** A place in the input. With a line, `offset` counts UTF-16 units; without one it counts bytes. */
export interface Position {
  format: 'JSON' | 'SMILE' | 'text';
  offset: number;
  line?: number;
  column?: number;
}

export function describePosition({ format, offset, line, column }: Position): string {
  return `the ${format} at ${line === undefined ? `byte ${offset}` : `line ${line}, column ${column}`}`;
}

/**
 * Thrown when the input cannot be read. It has the `line` and `column` in JSON, and the byte `offset` in SMILE.
 * @example
 * try {
 *   parseJson('[1,]');
 * } catch (error) {
 *   if (error instanceof ReadError) console.error(error.code, error.line, error.column);
 * }
 */
export class ReadError extends CheckCssError {
  override name = 'ReadError';
  readonly offset: number;
  readonly line: number | undefined;
  readonly column: number | undefined;
  /** With the code `trailing-data`: what follows the value. */
  readonly remainder: string | Uint8Array | undefined;

  constructor(code: ErrorCode, problem: string, position: Position, remainder?: string | Uint8Array) {
    const { offset, line, column } = position;
    super(code, `Cannot read ${describePosition(position)}: ${problem}.`);
    this.offset = offset;
    this.line = line;
    this.column = column;
    this.remainder = remainder;
  }
}

const LIMIT_PROBLEMS = {
  'nesting-too-deep': `it is nested more than ${MAX_DEPTH} levels deep`,
  'number-too-long': `a number is longer than ${MAX_NUMBER_LENGTH} characters`,
  'value-too-long': `a string or binary value is longer than ${MAX_VALUE_LENGTH / 1024 / 1024} MiB`,
} as const;

export function limitError(code: keyof typeof LIMIT_PROBLEMS, position: Position): ReadError {
  return new ReadError(code, LIMIT_PROBLEMS[code], position);
}

/** The keys and indexes that lead from the outermost value to one inside it. */
export type Path = (string | number)[];

const MAX_STEPS_SHOWN = 20;

function showStep(step: string | number): string {
  return typeof step === 'string' && /^[A-Za-z_$][\w$]*$/.test(step) ? `.${step}` : `[${JSON.stringify(step)}]`;
}

/**
 * Thrown when a value cannot be written. `path` leads to it.
 * @example
 * try {
 *   writeJson({ items: [() => {}] });
 * } catch (error) {
 *   if (error instanceof WriteError) console.error(error.path); // ['items', 0]
 * }
 */
export class WriteError extends CheckCssError {
  override name = 'WriteError';
  readonly path: Path;

  constructor(code: ErrorCode, problem: string, path: Path) {
    const steps = path.slice(0, MAX_STEPS_SHOWN).map(showStep).join('');
    super(code, `Cannot write $${steps}${path.length > MAX_STEPS_SHOWN ? '...' : ''}: ${problem}.`);
    this.path = path;
  }
}
