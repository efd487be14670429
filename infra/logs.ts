import { Aws, Fn, RemovalPolicy } from 'aws-cdk-lib/core';
import { LogGroup, type RetentionDays } from 'aws-cdk-lib/aws-logs';
import type { Construct } from 'constructs';

/**
 * A log group that an AWS service writes to. All such groups of an account and region are named in one resource policy
 * of 5,120 characters, except those below `/aws/vendedlogs/`, which share one entry.
 */
export function createVendedLogGroup(
  scope: Construct,
  id: string,
  service: 'states' | 'apigateway',
  retention: RetentionDays,
): LogGroup {
  // With the stack's id in the name, a group that a rollback left behind cannot block the next deployment.
  const stackId = Fn.select(2, Fn.split('/', Aws.STACK_ID));
  const logGroupName = `/aws/vendedlogs/${service}/${Aws.STACK_NAME}-${scope.node.addr.slice(-8)}-${stackId}`;
  return new LogGroup(scope, id, { logGroupName, retention, removalPolicy: RemovalPolicy.DESTROY });
}
