import { createHmac } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { writeJson } from '../codecs/index.ts';
import type { Delivery } from '../contracts/audit.ts';
import { toCheckCssError } from '../contracts/errors.ts';
import type { Guard } from '../contracts/invocation.ts';
import type { Outcome, Webhook } from '../contracts/schedule.ts';
import { fetchBytes } from '../network/fetch.ts';

const RETRY_DELAYS_MS = [1000, 10_000, 60_000, 300_000, 1_800_000];
/** @limit service Webhook response: {RESPONSE_LIMITS.timeoutMs} and {RESPONSE_LIMITS.maxBytes}, then it is retried. */
const RESPONSE_LIMITS = { timeoutMs: 15_000, maxBytes: 2 ** 20, maxRedirects: 0 };
const BASE64_SECRET_PREFIX = 'whsec_';

interface DeliveryOptions {
  guard: Guard;
  signal?: AbortSignal;
  retryDelaysMs?: readonly number[];
}

/** The headers of the Standard Webhooks specification. */
export function signatureHeaders(secret: string, id: string, body: string, now: Date): Record<string, string> {
  const key = secret.startsWith(BASE64_SECRET_PREFIX)
    ? Buffer.from(secret.slice(BASE64_SECRET_PREFIX.length), 'base64')
    : secret;
  const timestamp = String(Math.floor(now.getTime() / 1000));
  const signature = createHmac('sha256', key).update(`${id}.${timestamp}.${body}`).digest('base64');
  return { 'webhook-id': id, 'webhook-timestamp': timestamp, 'webhook-signature': `v1,${signature}` };
}

/** Returns the failure, if any. Its message leaves out the URL, whose path is often a secret. */
async function post(
  { url, secret }: Webhook,
  outcome: Outcome,
  { guard, signal }: DeliveryOptions,
): Promise<{ error: string; isFinal: boolean } | undefined> {
  const body = writeJson(outcome);
  const headers = {
    'content-type': 'application/json',
    ...signatureHeaders(secret, outcome.audit.id, body, new Date()),
  };
  try {
    const { ok, status } = await fetchBytes(url, { ...RESPONSE_LIMITS, body, headers, guard, signal });
    return ok ? undefined : { error: `The receiver answered ${status}.`, isFinal: status === 410 };
  } catch (thrown) {
    signal?.throwIfAborted();
    const { code, message } = toCheckCssError(thrown);
    const isFinal = code === 'host-not-allowed';
    return { error: isFinal ? message : `The receiver gave no answer (${code}).`, isFinal };
  }
}

/** Tries until the receiver answers 2xx or the retries run out. Rejects only when `signal` aborts. */
export async function deliver(webhook: Webhook, outcome: Outcome, options: DeliveryOptions): Promise<Delivery> {
  const { signal, retryDelaysMs = RETRY_DELAYS_MS } = options;
  for (let attempts = 1; ; attempts++) {
    const failure = await post(webhook, outcome, options);
    if (!failure) return { status: 'delivered', attempts };
    const delayMs = retryDelaysMs[attempts - 1];
    if (failure.isFinal || delayMs === undefined) return { status: 'failed', attempts, error: failure.error };
    await sleep(delayMs, undefined, { signal });
  }
}
