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

function unless(Kind: new (...options: never[]) => Error): (thrown: unknown) => undefined {
  return (thrown) => {
    if (!(thrown instanceof Kind)) throw thrown;
  };
}

export function executionArnOf(name: string): string {
  return `${stateMachineArn.replace(':stateMachine:', ':execution:')}:${name}`;
}

/** A name starts one execution, however often it is asked for. */
export async function startExecution(name: string): Promise<void> {
  const command = new StartExecutionCommand({ stateMachineArn, name, input: '{}' });
  await client.send(command).catch(unless(ExecutionAlreadyExists));
}

export async function stopExecution(executionArn: string): Promise<void> {
  const command = new StopExecutionCommand({ executionArn, cause: 'The audit was cancelled.' });
  await client.send(command).catch(unless(ExecutionDoesNotExist));
}

/** Undefined if there is no such execution. */
export async function executionStatus(executionArn: string): Promise<string | undefined> {
  return (await client.send(new DescribeExecutionCommand({ executionArn })).catch(unless(ExecutionDoesNotExist)))
    ?.status;
}
