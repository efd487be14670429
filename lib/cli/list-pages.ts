import { handler as orchestrate } from '../../functions/orchestrate.ts';
import { closeIdleBrowsers } from '../browser/pool/browsers.ts';
import { writeJson } from '../codecs/index.ts';
import type { Format } from '../contracts/encoding.ts';
import { CheckCssError } from '../contracts/errors.ts';
import type { Notice } from '../contracts/notice.ts';
import type { CheckedRequest } from '../contracts/request.ts';
import { openPlan } from '../discover/plan.ts';
import { EXIT } from './command.ts';
import { interruption } from './interrupt.ts';
import { print, say } from './output.ts';
import { showProgress } from './progress.ts';

interface Found {
  urls: string[];
  gaps: Notice[];
  warnings: Notice[];
}

async function planned(request: CheckedRequest): Promise<Found> {
  const plan = await openPlan(request, {});
  try {
    const urls: string[] = [];
    for await (const { url } of plan.pages) urls.push(url);
    return { urls, gaps: plan.gaps(), warnings: plan.warnings() };
  } finally {
    await plan.close();
  }
}

/** Links are known only from loaded pages, so this is the cheapest audit there is, and it keeps nothing. */
async function crawled(request: CheckedRequest): Promise<Found> {
  const signal = interruption('Stopping, and listing the pages so far.');
  const { onEvent, end } = showProgress();
  try {
    const cheapest = { ...request, selectors: [':root'], css: [], path: undefined, resume: false };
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
  const { urls, gaps, warnings } = await (request.crawl ? crawled(request) : planned(request));
  await print(format === 'json' ? `${writeJson(urls, { pretty: true })}\n` : urls.map((url) => `${url}\n`).join(''));
  for (const { message } of warnings) say(message);
  if (gaps.length > 0) say(`The list is incomplete. ${gaps.map(({ message }) => message).join('\n')}`);
  return gaps.length > 0 ? EXIT.incomplete : EXIT.done;
}
