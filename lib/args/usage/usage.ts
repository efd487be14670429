/** One option of a command. Plain data: its schema, in `option-schemas.ts`, checks the value and has the default. */
export interface OptionUsage {
  /** The name on the command line, without dashes. */
  flag: string;
  letter?: string;
  /** The key in the parsed options. */
  key: string;
  /** The placeholder shown in help. An option without one is a switch, and one named `no-…` switches off. */
  value?: string;
  repeatable?: boolean;
  /** Turns the text into the value that the schema checks. It may throw, with a message for the user. */
  parse?: (text: string) => unknown;
  /** Turns a repeatable option's values into one, such as pairs into an object. */
  collect?: (values: unknown[]) => unknown;
  help: string;
}

export interface CommandUsage {
  /** What follows the command's name, such as `DIR [options]`. */
  synopsis: string;
  description: string;
  /** The minimum and maximum number of arguments that it takes. */
  argumentCount: [number, number];
  /** Options under their headings. */
  options: Record<string, OptionUsage[]>;
  examples: string[];
}

/** Text that is no number stays text, so that the schema can name it. */
export function parseNumber(text: string): unknown {
  return /^-?(\d+\.?\d*|\.\d+)$/.test(text) ? Number(text) : text;
}
