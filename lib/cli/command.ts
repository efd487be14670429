import type { OptionsOf } from '../args/option-schemas.ts';
import type { CommandName } from '../args/usage/index.ts';

export const EXIT = {
  /** Done, and every gate passed. */
  done: 0,
  /** A gate or `doctor` failed, or pruned CSS changes a style. */
  gateFailed: 1,
  /** Bad usage or input. */
  badUsage: 2,
  /** Incomplete, so no gate passes: a page failed, a gate had nothing to check, or `prune` could not be sure. */
  incomplete: 3,
} as const;

/** A command line that has been parsed and checked. */
export interface CommandCall<Name extends CommandName> {
  options: OptionsOf<Name>;
  /** The keys of the options that were set on the command line, as opposed to defaults. */
  explicitKeys: string[];
  arguments: string[];
}

/** Each file in `commands/` exports one of these as `run`. It resolves with the exit status. */
export type Command<Name extends CommandName> = (call: CommandCall<Name>) => Promise<number>;
