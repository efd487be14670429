import { z } from 'zod';

const BUDGETS = ['unused-bytes', 'unused-rules', 'unused-percent', 'matches'] as const;
const CHECKS = ['unused', 'match', 'no-match', 'new-unused', 'change'] as const;
const BYTES_PER_UNIT = new Map(Object.entries({ '': 1, b: 1, kb: 1e3, mb: 1e6, kib: 2 ** 10, mib: 2 ** 20 }));

export type Budget = (typeof BUDGETS)[number];
export type Check = (typeof CHECKS)[number];
/** A rule of `--fail-on`. A budget fails above its limit, and a check fails on the first selector that it finds. */
export type Gate = { text: string } & ({ kind: Check } | { kind: Budget; limit: number });

/** For example, `unused-bytes>20kb` gives `{ text, kind: 'unused-bytes', limit: 20000 }`. Undefined if invalid. */
export function parseGate(text: string): Gate | undefined {
  const normalized = text.trim().toLowerCase();
  const check = CHECKS.find((name) => name === normalized);
  if (check) return { text, kind: check };
  const [, name, amount, unit = ''] = /^([a-z-]+) *> *(\d+(?:\.\d+)?) *([a-z]*|%)$/.exec(normalized) ?? [];
  const kind = BUDGETS.find((budget) => budget === name);
  const isPlain = unit === '' || (unit === '%' && kind === 'unused-percent');
  const factor = kind === 'unused-bytes' ? BYTES_PER_UNIT.get(unit) : isPlain ? 1 : undefined;
  return kind && factor ? { text, kind, limit: Number(amount) * factor } : undefined;
}

function explainGate(text: string): string {
  // Without quotes the shell takes the rest for a redirection.
  if (BUDGETS.some((budget) => budget === text)) return `"${text}" needs a limit, in quotes: '${text}>100'`;
  return `unknown rule "${text}": use ${CHECKS.join(', ')}, or a budget such as 'unused-bytes>20kb', 'unused-rules>100', 'unused-percent>30' or 'matches>5'`;
}

export const gateSchema = z
  .string()
  .refine((text) => parseGate(text) !== undefined, { error: ({ input }) => explainGate(String(input)) });

export const gateSettingsSchema = z.strictObject({
  failOn: z
    .array(gateSchema)
    .default([])
    .describe('Rules that make the command exit with 1, such as "unused-bytes>20kb".'),
  allowUntested: z.boolean().default(false).describe('Let the gate "change" pass although an edit could not be tried.'),
  baseline: z.string().min(1).optional().describe('The folder of the earlier run that "new-unused" compares with.'),
});
export type GateSettings = z.output<typeof gateSettingsSchema>;
