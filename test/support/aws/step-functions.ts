// Runs the synthesized definition in aws-local-stepfunctions, and checks the size of state, which that does not.
import { StateMachine } from 'aws-local-stepfunctions';
import { namedError } from './lambda.ts';
import type { Template } from './template.ts';

const MAX_STATE_BYTES = 256 * 1024;

export function statesOf({ States }: any): [string, any][] {
  return Object.entries<any>(States).flatMap(([name, state]) => [
    [name, state] as [string, any],
    ...(state.ItemProcessor ? statesOf(state.ItemProcessor) : []),
  ]);
}

export interface Execution {
  arn: string;
  name: string;
  startDate: number;
  status: string;
  /** Every state's input and output, as JSON. */
  states: string[];
  ended: Promise<{ output?: any; error?: any }>;
  stop(status: string): void;
}

export function startExecution(
  template: Template,
  name: string,
  input: any,
  runTask: (functionName: string, event: any) => Promise<any>,
): Execution {
  const tasks = statesOf(template.definition).filter(([, { Type }]) => Type === 'Task');
  const functionOf = (arn: string) => Object.values(template.functions).find((known) => known.arn === arn)!.name;
  const taskResourceLocalHandlers = Object.fromEntries(
    tasks.map(([state, { Resource }]) => [
      state,
      (event: any) =>
        execution.status === 'RUNNING'
          ? runTask(functionOf(Resource), event)
          : Promise.reject(namedError('Stopped', '')),
    ]),
  );
  const retryIntervalOverrides = Object.fromEntries(tasks.map(([state]) => [state, 1]));
  const arn = `${template.stateMachineArn.replace(':stateMachine:', ':execution:')}:${name}`;
  const startDate = Date.now();
  const run = new StateMachine(template.definition).run(input, {
    overrides: { taskResourceLocalHandlers, retryIntervalOverrides },
    context: { Execution: { Id: arn, Name: name, StartTime: new Date(startDate).toISOString() } },
  });

  async function measure() {
    for await (const event of run.eventLogs as AsyncIterable<any>) {
      for (const state of [event.state?.input, event.state?.output])
        if (state) execution.states.push(JSON.stringify(state));
    }
    const largest = execution.states.reduce((most, state) => Math.max(most, Buffer.byteLength(state)), 0);
    if (largest > MAX_STATE_BYTES) throw namedError('States.DataLimitExceeded', `A state has ${largest} bytes.`);
  }

  function end(status: string) {
    if (execution.status === 'RUNNING') execution.status = status;
  }
  const execution: Execution = {
    arn,
    name,
    startDate,
    status: 'RUNNING',
    states: [],
    ended: Promise.all([run.result, measure()]).then(
      ([output]) => (end('SUCCEEDED'), { output }),
      (error) => (end('FAILED'), { error }),
    ),
    stop(status) {
      end(status);
      run.abort();
    },
  };
  return execution;
}
