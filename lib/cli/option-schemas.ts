import type { z } from 'zod';
import { formatSchema } from '../contracts/encoding.ts';
import { requestSchema } from '../contracts/request.ts';
import type { CommandName } from './usage/index.ts';

/** What each command's options must be, and their defaults. */
export const OPTION_SCHEMAS = {
  audit: requestSchema.omit({ urls: true }).extend({ format: formatSchema.default('text') }),
} satisfies Record<CommandName, z.ZodObject>;

export type OptionsOf<Name extends CommandName> = z.output<(typeof OPTION_SCHEMAS)[Name]>;
