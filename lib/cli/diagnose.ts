// Tries a deployment or a service from end to end, with an audit of one page.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Audit } from '../contracts/audit.ts';
import { CheckCssError, type ErrorCode, errorFrom, toCheckCssError } from '../contracts/errors.ts';
import { checkInput } from '../contracts/input-problems.ts';
import { webUrlSchema } from '../contracts/request/network-request.ts';
import type { Page } from '../contracts/results/page-result.ts';
import type { Client } from '../http/client.ts';

/**
 * Time for cold starts, and for a step that fails to use up its retries.
 * @limit service `doctor`'s audit: {AUDIT_LIMIT_MS}, then `out-of-time`.
 */
const AUDIT_LIMIT_MS = 600_000;
const EVENT_POLL_MS = 1000;
const MAX_EVENT_POLLS = 60;
const PNG_SIGNATURE = '\x89PNG';

const BROWSER_CURE = 'On AWS, see the log of audit-page, and try a higher pageMemoryMb.';
const ROUTE_CURE = 'In a vpc, check the DNS, routes and security groups of its subnets.';

/** What the error's own message cannot know: where to look in a deployment. */
const CURES: Partial<Record<ErrorCode, string>> = {
  'service-unreachable': "On AWS, the address is the stack's output Url.",
  'token-refused': 'On AWS, the caller needs grantApi, and a domain of your own needs CHECK_CSS_AWS_REGION.',
  'store-failed': "On AWS, check the bucket's policy. In a vpc, the subnets need a NAT gateway or an endpoint for S3.",
  internal: 'On AWS, see the log of the function http.',
  'workflow-failed': 'The execution is named after the audit.',
  'out-of-time': "On AWS, see which step the audit's execution is in, and whether Lambda throttles it.",
  'browser-unusable': BROWSER_CURE,
  'browser-crashed': BROWSER_CURE,
  'tab-crashed': BROWSER_CURE,
  'dns-failed': `A private site needs the vpc property on AWS. ${ROUTE_CURE}`,
  'connection-refused': ROUTE_CURE,
  timeout: ROUTE_CURE,
  'http-error':
    'If it opens for you, a firewall may be at fault. On AWS, a vpc with a NAT gateway gives one address to allow.',
};

export interface Diagnosis {
  result: 'ok' | 'warning' | 'failed';
  subject: string;
  lines: string[];
}

async function finishedAudit(client: Client, id: string): Promise<Audit> {
  const signal = AbortSignal.timeout(AUDIT_LIMIT_MS);
  return client.wait(id, { signal }).catch(async (thrown: unknown) => {
    if (!signal.aborted) throw thrown;
    const { status } = await client.get(id);
    throw new CheckCssError('out-of-time', `The audit is still ${status} after ${AUDIT_LIMIT_MS / 60_000} minutes.`);
  });
}

function auditedPage([page]: Page[]): Page {
  if (page?.status === 'ok') return page;
  throw errorFrom(page?.error ?? { code: 'no-pages', message: page?.warnings[0]?.message ?? 'No page was audited.' });
}

async function checkPicture(client: Client, id: string, [path]: string[]): Promise<void> {
  const bytes = path === undefined ? [] : await client.file(id, path);
  if (String.fromCharCode(...bytes.slice(0, PNG_SIGNATURE.length)) === PNG_SIGNATURE) return;
  throw new CheckCssError('run-unreadable', 'The page has no screenshot, or it is no PNG. Try a page that shows text.');
}

async function checkFinishedEvent(client: Client, { id, finishedEvent: first }: Audit): Promise<void> {
  let event = first;
  for (let polls = 0; event?.status === 'pending' && polls < MAX_EVENT_POLLS; polls++) {
    await sleep(EVENT_POLL_MS);
    event = (await client.get(id)).finishedEvent;
  }
  if (event?.status === 'delivered') return;
  const cure = 'A bus in another account needs a policy that allows events:PutEvents from this one.';
  throw new CheckCssError('output-failed', `${event?.error ?? 'The event was not sent.'}\n${cure}`);
}

/** Yields what each step found, and ends with the first that fails. Its audit is then kept, to be looked at. */
export async function* diagnose(client: Client, pageUrl: string): AsyncGenerator<Diagnosis> {
  // A selector without a match has the page's scripts downloaded and analysed too.
  const request = { urls: [checkInput(webUrlSchema, pageUrl)], selectors: ['body', '.check-css-doctor'], retries: 0 };
  let subject = '';
  let id: string | undefined;
  async function* step<Value>(name: string, work: () => Promise<Value> | Value): AsyncGenerator<Diagnosis, Value> {
    subject = name;
    const value = await work();
    yield { result: 'ok', subject, lines: [] };
    return value;
  }

  try {
    yield* step('Calling the API, and reading its storage', () => client.list({ limit: 1 }));
    const started = yield* step('Starting an audit', () => client.start(request));
    id = started.id;
    const audit = yield* step('Running it in a browser', () => finishedAudit(client, started.id));
    const { pages } = yield* step('Downloading its report', () => client.report(audit.id));
    const page = yield* step('Loading the page', () => auditedPage(pages));
    const notices = [...page.gaps, ...page.warnings].map(({ message }) => message);
    if (notices.length > 0) yield { result: 'warning', subject: 'Not all of the page was seen', lines: notices };
    yield* step('Downloading its screenshot', () => checkPicture(client, audit.id, page.screenshots));
    if (audit.finishedEvent) yield* step('Announcing it on the event bus', () => checkFinishedEvent(client, audit));
    yield* step('Deleting it', () => client.delete(audit.id));
  } catch (thrown) {
    const { code, message } = toCheckCssError(thrown);
    const lines = [`${message} (${code})`, CURES[code], id && `The audit is ${id}.`];
    yield { result: 'failed', subject, lines: lines.filter((line) => line !== undefined) };
  }
}
