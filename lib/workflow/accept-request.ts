import type { Deployment } from '../contracts/deployment.ts';
import { CheckCssError } from '../contracts/errors.ts';
import { listProblems, type Problem } from '../contracts/input-problems.ts';
import { loadsPerPage } from '../contracts/request/page-settings.ts';
import type { CheckedRequest } from '../contracts/request/request.ts';
import { plainSecretsIn, withSecretOrigins } from './secret-references.ts';

/**
 * Each depth is a round of the workflow, and an execution's history holds 25,000 events.
 * @limit aws `maxDepth`: {MAX_DEPTH}.
 */
const MAX_DEPTH = 500;
/**
 * A page waits for the rate limit inside its function, which may run for 15 minutes.
 * @limit aws `requestsPerSecond`: at least a page in {MAX_RATE_WAIT_SECONDS}.
 */
const MAX_RATE_WAIT_SECONDS = 120;

/** Checks a request against the limits on AWS, refuses plain secrets, and returns it as it will be stored. */
export function acceptRequest(request: CheckedRequest, secrets: Deployment['secrets']): CheckedRequest {
  const problems: Problem[] = plainSecretsIn(request);
  if (request.maxDepth > MAX_DEPTH) problems.push({ field: 'maxDepth', message: `can be at most ${MAX_DEPTH} on AWS` });
  if (loadsPerPage(request) / (request.requestsPerSecond ?? Infinity) > MAX_RATE_WAIT_SECONDS) {
    problems.push({ field: 'requestsPerSecond', message: `must allow a page every ${MAX_RATE_WAIT_SECONDS} s on AWS` });
  }
  if (problems.length > 0) throw new CheckCssError('invalid-request', listProblems(problems));
  const named = [...request.urls, ...request.sitemaps];
  return withSecretOrigins(request, named.length > 0 ? named : (request.packedRecording?.sites ?? []), secrets);
}
