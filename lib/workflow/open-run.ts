import { auditIdSchema } from '../contracts/audit.ts';
import type { Deployment } from '../contracts/deployment.ts';
import { checkInput } from '../contracts/input-problems.ts';
import { networkRequestSchema, toCheckedRequest } from '../contracts/request/network-request.ts';
import { runKeys } from '../contracts/results/run-keys.ts';
import { digest } from '../text/digest.ts';
import type { Execution } from '../contracts/workflow.ts';
import { auditIdAt } from '../http/audit-records.ts';
import { unpackRecording } from '../run/packed-recording.ts';
import { storeRecording } from '../run/recording.ts';
import { unpackSourceFacts } from '../run/source-facts.ts';
import { acceptRequest } from './accept-request.ts';
import type { RunFiles } from './run-files.ts';

/** An execution that the API started is named after its audit. For any other, the id is derived from its ARN. */
export function auditIdOf({ arn, name, startedAt }: Execution): string {
  if (auditIdSchema.safeParse(name).success) return name;
  return auditIdAt(Math.floor(Date.parse(startedAt) / 1000) * 1000, digest(arn));
}

/** Records that the run has started. If no request is stored yet, the execution's input is the request. */
export async function openRun(
  files: RunFiles,
  { execution, input }: { execution: Execution; input: unknown },
  secrets: Deployment['secrets'],
): Promise<void> {
  const stored = await files.request.find();
  const request = stored ?? acceptRequest(toCheckedRequest(checkInput(networkRequestSchema, input)), secrets);
  if (!stored) await files.request.write(request);
  if (request.sourceFacts !== undefined)
    await files.store.put(runKeys.sources, await unpackSourceFacts(request.sourceFacts));
  if (request.packedRecording) await storeRecording(files.store, await unpackRecording(request.packedRecording));
  await files.start.write({ executionArn: execution.arn, startedAt: execution.startedAt });
  await files.records.create(files.id, request, {});
}
