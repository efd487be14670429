import { EventBridgeClient, PutEventsCommand } from '@aws-sdk/client-eventbridge';
import { writeJson } from '../codecs/index.ts';
import { EVENT_SOURCE, FINISHED_EVENT } from '../contracts/deployment.ts';
import { runKeys } from '../contracts/results/run-keys.ts';
import type { Outcome } from '../contracts/schedule.ts';
import { runFolderOf } from '../workflow/run-files.ts';
import { CLIENT_SETTINGS, deployment } from './deployment.ts';
import { logMetrics } from './logs.ts';

// EventBridge takes a bus's events only in the bus's own region.
const client = new EventBridgeClient({ ...CLIENT_SETTINGS, region: deployment.eventBusArn.split(':')[3] });

/** Publishes the event for a finished run, and counts it in the metrics. */
export async function publishFinished(outcome: Outcome): Promise<void> {
  const { id, status, complete } = outcome.audit;
  const { name, bucket, eventBusArn } = deployment;
  const report = complete === undefined ? undefined : { bucket, key: runFolderOf(id) + runKeys.report };
  const Detail = writeJson({ ...outcome, deployment: name, report });
  const entry = { EventBusName: eventBusArn, Source: EVENT_SOURCE, DetailType: FINISHED_EVENT, Detail };
  const { FailedEntryCount, Entries } = await client.send(new PutEventsCommand({ Entries: [entry] }));
  if (FailedEntryCount) throw new Error(`EventBridge refused the event: ${Entries?.[0]?.ErrorMessage}`);
  logMetrics(`The run is ${status}.`, id, { Runs: 1, FailedRuns: Number(status === 'failed') });
}
