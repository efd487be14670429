import type { Notice } from '../contracts/results/notice.ts';
import type { Report } from '../contracts/results/report.ts';
import type { CheckedRequest } from '../contracts/request/request.ts';
import { SOURCES_MISSING } from '../report/model/basis.ts';

/** Warns if a server that no source describes could send what the report calls unused. A local folder has no server. */
export function missingSourcesWarnings(
  { login, storageState, cookies }: CheckedRequest,
  { pages, selectors, stylesheets, sourceFileCount }: Report,
  { hasForm, fileAt }: { hasForm?: true; fileAt?: (url: URL) => string | undefined },
): Notice[] {
  const hasLogin = login !== undefined || storageState !== undefined || Object.keys(cookies).length > 0;
  if (sourceFileCount || !(hasForm || hasLogin)) return [];
  const isLive = pages.some(({ url, status }) => status === 'ok' && fileAt?.(new URL(url)) === undefined);
  const verdicts = [...selectors, ...stylesheets.flatMap(({ rules }) => rules.flatMap((rule) => rule.selectors))];
  return isLive && verdicts.some(({ status }) => status === 'unused') ? [SOURCES_MISSING] : [];
}
