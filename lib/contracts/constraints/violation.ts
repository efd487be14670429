import { inspect } from 'node:util';
import { z } from 'zod';
import { CheckCssError, type ErrorCode } from '../errors.ts';
import { checkInput, listProblems } from '../input-problems.ts';

const detailsSchema = z.object({
  functionName: z.string(),
  stage: z.enum(['precondition', 'postcondition']),
  condition: z.string(),
  /** For a precondition, the only argument or else the list of arguments. For a postcondition, the result. */
  value: z.unknown().optional(),
  blame: z.enum(['caller', 'function']),
  /** What a schema found, field by field. */
  problems: z.array(z.object({ field: z.string(), message: z.string() })),
});
export type ViolationDetails = z.infer<typeof detailsSchema>;

const MAX_SHOWN = { depth: 4, entries: 20, characters: 200 };

function show(value: unknown): string {
  const text = inspect(value, { depth: 2, maxArrayLength: MAX_SHOWN.entries, breakLength: Infinity, compact: true });
  return text.length > MAX_SHOWN.characters ? `${text.slice(0, MAX_SHOWN.characters)}...` : text;
}

/** Small JSON data stays as it is. Anything else, such as a BigInt or a cycle, becomes a description. */
function asJsonData(value: unknown, depth = 0): unknown {
  if (value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) return value;
  const isPlain = Array.isArray(value) || (value instanceof Object && value.constructor === Object);
  if (!isPlain || depth === MAX_SHOWN.depth || Object.keys(value).length > MAX_SHOWN.entries) return show(value);
  if (Array.isArray(value)) return value.map((item) => asJsonData(item, depth + 1));
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, asJsonData(field, depth + 1)]));
}

function describe({ functionName, stage, condition, value, blame, problems }: ViolationDetails): string {
  const headline = `${functionName}: the ${stage} "${condition}" fails for ${show(value)}. The ${blame} is at fault.`;
  return problems.length > 0 ? `${headline}\n${listProblems(problems)}` : headline;
}

/**
 * A condition of a contract did not hold. Its kind is `usage` if the caller is at fault, else `internal`.
 * @example
 * try {
 *   half(3);
 * } catch (error) {
 *   if (error instanceof ContractViolation) console.log(error.condition, error.blame); // is even caller
 * }
 */
export class ContractViolation extends CheckCssError {
  override name = 'ContractViolation';
  readonly functionName: string;
  readonly stage: ViolationDetails['stage'];
  readonly condition: string;
  readonly value: unknown;
  readonly blame: ViolationDetails['blame'];
  readonly problems: ViolationDetails['problems'];

  constructor(details: ViolationDetails, message = describe(details)) {
    super(details.blame === 'caller' ? 'invalid-request' : 'internal', message);
    this.functionName = details.functionName;
    this.stage = details.stage;
    this.condition = details.condition;
    this.value = details.value;
    this.blame = details.blame;
    this.problems = details.problems;
  }

  /** Reads back what `JSON.stringify` wrote of a violation. */
  static fromJSON(data: unknown): ContractViolation {
    const { message, ...details } = checkInput(detailsSchema.extend({ message: z.string() }), data);
    return new ContractViolation(details, message);
  }

  override toJSON(): ViolationDetails & { code: ErrorCode; message: string } {
    const { code, message, functionName, stage, condition, blame, problems } = this;
    return { code, message, functionName, stage, condition, value: asJsonData(this.value), blame, problems };
  }
}
