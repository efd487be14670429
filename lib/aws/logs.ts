import { writeJson } from '../codecs/index.ts';
import { METRIC_NAMESPACE } from '../contracts/deployment.ts';
import { deployment } from './deployment.ts';

/** One line of JSON. It goes past `console`, whose prefix on Lambda would hide metrics from CloudWatch. */
export function log(level: 'info' | 'error', message: string, fields: object): void {
  process.stdout.write(`${writeJson({ level, message, ...fields })}\n`);
}

/** A log line that CloudWatch also counts, in its embedded metric format. */
export function logMetrics(message: string, runId: string, counts: Record<string, number>): void {
  const Metrics = Object.keys(counts).map((Name) => ({ Name, Unit: 'Count' }));
  const CloudWatchMetrics = [{ Namespace: METRIC_NAMESPACE, Dimensions: [['Deployment']], Metrics }];
  const _aws = { Timestamp: Date.now(), CloudWatchMetrics };
  log('info', message, { runId, ...counts, Deployment: deployment.name, _aws });
}
