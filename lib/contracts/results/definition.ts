// Keyframes, fonts and custom properties. They match no element, and live by being named.
// See "Definitions" in docs/verdicts.md.
import { z } from 'zod';
import { DEFINITION_REASONS } from './reason.ts';
import { evidenceSchema, findingSchema, statusSchema } from './verdict.ts';

export const definitionKindSchema = z.enum(['keyframes', 'font-face', 'custom-property']);
export type DefinitionKind = z.infer<typeof definitionKindSchema>;

/** A hash of a kind and a name. Unlike the name, it cannot show a secret, and masking one leaves it as it is. */
export const definitionKeySchema = z.int();

/** What one declaration or at-rule names. With neither `rule` nor `definition`, it always counts. */
export const referenceSchema = z.object({
  keys: z.array(definitionKeySchema),
  /** The index of the style rule that it is in. */
  rule: z.int().min(0).optional(),
  /** The key of the definition that it is part of. */
  definition: definitionKeySchema.optional(),
});
export type Reference = z.infer<typeof referenceSchema>;

const definitionReasonSchema = z.enum(DEFINITION_REASONS);

const definitionFindingSchema = findingSchema.extend({ reason: definitionReasonSchema });
export type DefinitionFinding = z.infer<typeof definitionFindingSchema>;

/** What a page names outside its stylesheets. */
export const definitionUseSchema = z.tuple([definitionKeySchema, definitionFindingSchema]);
export type DefinitionUse = z.infer<typeof definitionUseSchema>;

/** The verdict on a name. All definitions of one kind and name share it. */
export const definitionVerdictSchema = z.object({
  status: statusSchema,
  /** Null if nothing keeps it. */
  reason: definitionReasonSchema.nullable(),
  /** For `rule`: the selector of a rule that leads to it. */
  selector: z.string().optional(),
  evidence: evidenceSchema.optional(),
});
export type DefinitionVerdict = z.infer<typeof definitionVerdictSchema>;
