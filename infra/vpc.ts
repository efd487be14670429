import { SecurityGroup } from 'aws-cdk-lib/aws-ec2';
import { Effect, PolicyStatement, type Role } from 'aws-cdk-lib/aws-iam';
import type { FunctionProps } from 'aws-cdk-lib/aws-lambda';
import type { Construct } from 'constructs';
import type { Settings } from './props.ts';

export type VpcPlacement = Pick<FunctionProps, 'vpc' | 'vpcSubnets' | 'securityGroups'>;

const NETWORK_INTERFACE_ACTIONS = [
  'ec2:CreateNetworkInterface',
  'ec2:DeleteNetworkInterface',
  'ec2:DescribeNetworkInterfaces',
  'ec2:DescribeSubnets',
  'ec2:AssignPrivateIpAddresses',
  'ec2:UnassignPrivateIpAddresses',
];

/** The functions share their security groups, so that one rule lets them all reach a site. */
export function placeInVpc(scope: Construct, { vpc, vpcSubnets, securityGroups }: Settings): VpcPlacement | undefined {
  if (!vpc) return undefined;
  securityGroups ??= [new SecurityGroup(scope, 'SecurityGroup', { vpc, description: 'check-css: loads pages' })];
  return { vpc, vpcSubnets, securityGroups };
}

/** Lambda needs these rights to attach a function. The function's own code, which runs a browser, is denied them. */
export function grantNetworkInterfaces(role: Role): void {
  const statement = { actions: NETWORK_INTERFACE_ACTIONS, resources: ['*'] };
  const conditions = { ArnLike: { 'lambda:SourceFunctionArn': 'arn:*:lambda:*:*:function:*' } };
  role.addToPolicy(new PolicyStatement(statement));
  role.addToPolicy(new PolicyStatement({ ...statement, effect: Effect.DENY, conditions }));
}
