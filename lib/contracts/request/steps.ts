import { z } from 'zod';
import { KEY_NAMES } from './defaults.ts';
import { quoted } from '../input-problems.ts';
import { parseWebUrl } from '../../urls/page-url.ts';

const MAX_STEPS = 100;

/** In a stored run, this replaces the text that a step typed, which may be a secret. */
export const TEXT_NOT_STORED = '(not stored)';

const selectorSchema = z.string().min(1).max(10_000);
const keySchema = z.string().refine((key) => Array.from(key).length === 1 || KEY_NAMES.some((name) => name === key), {
  error: `must be one character, or one of ${KEY_NAMES.join(', ')}`,
});

export const ACTIONS = ['click', 'hover', 'type', 'select', 'press', 'waitFor', 'goTo'] as const;

const stepSchema = z
  .strictObject({
    click: selectorSchema.optional().describe('Click the first visible match.'),
    hover: selectorSchema.optional().describe('Move the mouse over the first visible match.'),
    type: selectorSchema.optional().describe('Replace what is in this field with `text`.'),
    text: z.string().max(10_000).optional(),
    select: selectorSchema.optional().describe('Choose, in this list, the option whose value or label is `value`.'),
    value: z.string().max(10_000).optional(),
    press: keySchema.optional().describe('Press a key, such as Enter or Escape.'),
    waitFor: selectorSchema.optional().describe('Wait until a match is visible.'),
    goTo: z.string().min(1).max(10_000).optional().describe('Load a URL, which may be relative to the page.'),
    on: z.string().min(1).max(1000).optional().describe('Only on pages that match this pattern, such as "/settings".'),
    optional: z.boolean().optional().describe('Pass over the step where its element is not there.'),
  })
  .refine((step) => ACTIONS.filter((action) => step[action] !== undefined).length === 1, {
    error: `a step needs exactly one of ${ACTIONS.join(', ')}`,
  })
  .refine((step) => (step.type === undefined) === (step.text === undefined), { error: '"type" and "text" go together' })
  .refine((step) => (step.select === undefined) === (step.value === undefined), {
    error: '"select" and "value" go together',
  });
export type Step = z.infer<typeof stepSchema>;

export const stepsSchema = z.array(stepSchema).max(MAX_STEPS);

export const loginSchema = z.strictObject({
  url: z
    .string()
    .refine((text) => parseWebUrl(text) !== undefined, {
      error: ({ input }) => `${quoted(String(input))} is no http or https URL`,
    })
    .describe('The page with the login form.'),
  steps: stepsSchema,
});
export type Login = z.infer<typeof loginSchema>;

export function selectorOf(step: Step): string | undefined {
  return step.click ?? step.hover ?? step.type ?? step.select ?? step.waitFor;
}
