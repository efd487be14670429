import {
  DescribeExecutionCommand,
  ExecutionAlreadyExists,
  ExecutionDoesNotExist,
  SFNClient,
  StartExecutionCommand,
  StopExecutionCommand,
} from '@aws-sdk/client-sfn';
import { CLIENT_SETTINGS, deployment } from './deployment.ts';

const client = new SFNClient(CLIENT_SETTINGS);
const { stateMachineArn = '' } = deployment;

function ignoring(Kind: new (...options: never[]) => Error): (thrown: unknown) => undefined {
  return (thrown) => {
    if (!(thrown instanceof Kind)) throw thrown;
  };
}

export function executionArnOf(name: string): string {
  return `${stateMachineArn.replace(':stateMachine:', ':execution:')}:${name}`;
}

/** Idempotent: one name starts at most one execution. */
export async function startExecution(name: string): Promise<void> {
  const command = new StartExecutionCommand({ stateMachineArn, name, input: '{}' });
  await client.send(command).catch(ignoring(ExecutionAlreadyExists));
}

export async function stopExecution(executionArn: string): Promise<void> {
  const command = new StopExecutionCommand({ executionArn, cause: 'The audit was cancelled.' });
  await client.send(command).catch(ignoring(ExecutionDoesNotExist));
}

/** Undefined if there is no such execution. */
export async function executionStatus(executionArn: string): Promise<string | undefined> {
  return (await client.send(new DescribeExecutionCommand({ executionArn })).catch(ignoring(ExecutionDoesNotExist)))
    ?.status;
}
