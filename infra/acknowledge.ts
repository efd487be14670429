import { Validations } from 'aws-cdk-lib/core';
import type { IConstruct } from 'constructs';

/** Tells cdk-nag why rules of its AWS Solutions pack do not apply to a construct. */
export function acknowledge(construct: IConstruct, rules: string[], reason: string): void {
  for (const rule of rules) Validations.of(construct).acknowledge({ id: `AwsSolutions-${rule}`, reason });
}
