import { handler as orchestrate } from '../../functions/orchestrate.ts';
import { closeIdleBrowsers } from '../browser/pool/browsers.ts';
import { writeJson } from '../codecs/index.ts';
import type { Format } from '../contracts/request/encoding.ts';
import { CheckCssError } from '../contracts/errors.ts';
import type { Notice } from '../contracts/results/notice.ts';
import type { CheckedRequest } from '../contracts/request/request.ts';
import { openPlan } from '../discover/plan.ts';
import { openRecording } from '../run/recording.ts';
import { noticeMasker, withErrorMasked } from '../secrets/run-messages.ts';
import { EXIT } from './command.ts';
import { interruptSignal } from './interrupt.ts';
import { print, printMessage } from './output.ts';
import { showProgress } from './progress.ts';

interface PageList {
  urls: string[];
  gaps: Notice[];
  warnings: Notice[];
}

async function listPlanned(request: CheckedRequest): Promise<PageList> {
  const recording = await openRecording(request);
  const plan = await openPlan(request, {}, { recording: recording?.index, results: 'none' });
  const masked = noticeMasker(request);
  try {
    const urls: string[] = [];
    for await (const { url } of plan.pages) urls.push(url);
    return { urls, gaps: plan.gaps().map(masked), warnings: plan.warnings().map(masked) };
  } finally {
    await plan.close();
  }
}

/** Links are known only from loaded pages, so this runs the cheapest possible audit and stores nothing. */
async function listCrawled(request: CheckedRequest): Promise<PageList> {
  const signal = interruptSignal('Stopping, and listing the pages so far.');
  const { onEvent, end } = showProgress();
  try {
    const noVerdicts = { css: [], swaps: [], compare: undefined, sources: [], sourceFacts: undefined };
    const cheapest = { ...request, ...noVerdicts, selectors: [':root'], path: undefined, resume: false };
    const { pages, gaps, warnings } = await orchestrate(cheapest, { signal, onEvent });
    const failures = pages.flatMap(({ url, error }) =>
      error && error.code !== 'cancelled' ? [{ ...error, message: `${url}: ${error.message}` }] : [],
    );
    const urls = pages.filter(({ status }) => status === 'ok').map(({ url }) => url);
    return { urls, gaps: [...gaps, ...failures], warnings };
  } finally {
    end();
    await closeIdleBrowsers();
  }
}

/** Prints the pages that a request would audit, and resolves with the exit status. */
export async function listPages(request: CheckedRequest, format: Format): Promise<number> {
  if (format !== 'text' && format !== 'json') {
    throw new CheckCssError('invalid-request', `--list prints text or json, not ${format}.`);
  }
  const { urls, gaps, warnings } = await (request.crawl
    ? listCrawled(request)
    : withErrorMasked(listPlanned(request), request));
  await print(format === 'json' ? `${writeJson(urls, { pretty: true })}\n` : urls.map((url) => `${url}\n`).join(''));
  for (const { message } of warnings) printMessage(message);
  if (gaps.length > 0) printMessage(`The list is incomplete. ${gaps.map(({ message }) => message).join('\n')}`);
  return gaps.length > 0 ? EXIT.incomplete : EXIT.done;
}
