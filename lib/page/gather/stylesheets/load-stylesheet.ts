// Reads one stylesheet, and analyses each distinct text once in a warm process.
import { LRUCache } from 'lru-cache';
import { cacheEntry } from '../../../cache/analysis-cache.ts';
import { digest } from '../../../text/digest.ts';
import { type Analysis, analyseStylesheet } from '../../../css/analyse.ts';
import { StylesheetLimitError } from '../../../css/scan.ts';
import type { Resource } from '../../../browser/traffic.ts';
import {
  fetchFile,
  type FetchedFile,
  hasArrived,
  isHtmlPage,
  HTML_INSTEAD,
  readResource,
  reportReadFailure,
  type ReadFailure,
  withoutFragment,
} from '../files/files.ts';
import { readStylesheetBytes } from '../files/served-bytes.ts';
import { type GatherContext, offTheClock } from '../context.ts';
import { type StylesheetIdentity, stylesheetIdOf, stylesheetUrlOf } from './stylesheet-identity.ts';
import type { SurveyedFrame } from '../survey.ts';

const MAX_STYLESHEET_LENGTH = 16 * 2 ** 20;
const MAX_CACHED_LENGTH = 12 * 2 ** 20;

export interface LoadedStylesheet extends StylesheetIdentity {
  /** What its relative addresses start from. */
  baseUrl: string;
  text: string;
  sourceMapHeader: string | undefined;
  analysis: Analysis;
  /** The file that a development server says it made an inline stylesheet from. */
  devServerFile?: string;
  /** Only for a stylesheet that has a URL. */
  served?: { file: FetchedFile; referrerEncoding: string };
}

const analyses = new LRUCache<string, Analysis | StylesheetLimitError>({ maxSize: MAX_CACHED_LENGTH });

function analysisFromDisk(text: string, context: GatherContext): Analysis {
  const entry = cacheEntry<Analysis>('stylesheet', [text], context);
  const cached = entry.read();
  if (cached) return cached;
  const analysis = analyseStylesheet(text);
  entry.write(analysis);
  return analysis;
}

function analysisOf(text: string, textId: string, context: GatherContext): Analysis | StylesheetLimitError {
  if (text.length > MAX_STYLESHEET_LENGTH)
    return new StylesheetLimitError(`is longer than ${MAX_STYLESHEET_LENGTH} characters`);
  let analysis = analyses.get(textId);
  try {
    analysis ??= analysisFromDisk(text, context);
  } catch (thrown) {
    if (!(thrown instanceof StylesheetLimitError)) throw thrown;
    analysis = thrown;
  }
  analyses.set(textId, analysis, { size: Math.min(text.length + 1000, MAX_CACHED_LENGTH / 2) });
  return analysis;
}

export function stylesheetFromText(
  text: string,
  origin: LoadedStylesheet['served'],
  { survey }: SurveyedFrame,
  context: GatherContext,
): LoadedStylesheet | undefined {
  const [textDigest, file] = [digest(text), origin?.file];
  const url = stylesheetUrlOf(file?.url);
  const analysis = analysisOf(text, textDigest, context);
  if (analysis instanceof StylesheetLimitError) {
    const name = url ? `The stylesheet ${url}` : 'An inline stylesheet';
    context.gaps.push({ code: 'limit-exceeded', message: `${name} ${analysis.message}, and was not judged.` });
    return undefined;
  }
  const id = stylesheetIdOf(url, text, textDigest, analysis);
  const sourceMapHeader = (file?.headers.sourcemap ?? file?.headers['x-sourcemap'])?.toString();
  const served = url === null ? undefined : origin;
  return { id, url, baseUrl: served?.file.url ?? survey.baseUrl, text, sourceMapHeader, analysis, served };
}

/** Firefox hands over text in the page's encoding, whatever the stylesheet's own, so we ask for the bytes. */
async function readLoaded(resource: Resource, context: GatherContext): Promise<FetchedFile | ReadFailure> {
  const file = await readResource(resource, context);
  const isDoubtful =
    context.browser === 'firefox' && 'body' in file && typeof file.body === 'string' && /\P{ASCII}/u.test(file.body);
  const again = isDoubtful ? await fetchFile(file.url, context) : file;
  return 'body' in again ? again : file;
}

/** `isFromCssOption` is true of a stylesheet named with `--css`, and of those that it imports. */
export async function loadStylesheet(
  url: string,
  isFromCssOption: boolean,
  frame: SurveyedFrame,
  context: GatherContext,
): Promise<LoadedStylesheet | undefined> {
  const requests = context.page.resources.filter(
    (resource) => resource.type === 'stylesheet' && withoutFragment(resource.url) === url,
  );
  const loaded = requests.findLast(hasArrived);
  // A request that failed has been reported with the page's other failed requests.
  if (!loaded && requests.length > 0 && !isFromCssOption) return undefined;
  if (url.startsWith('file:') && !isFromCssOption) return undefined;
  const file = await (loaded ? readLoaded(loaded, context) : fetchFile(url, context));
  if ('why' in file) reportReadFailure('stylesheet', url, file, context, isFromCssOption || loaded !== undefined);
  else if (isHtmlPage(file)) reportReadFailure('stylesheet', url, HTML_INSTEAD, context, isFromCssOption);
  else {
    // No page refers to a stylesheet of `--css`.
    const referrerEncoding = isFromCssOption ? 'utf-8' : frame.survey.encoding;
    const { body } = file;
    const text =
      typeof body === 'string' ? body.replace(/^\uFEFF/, '') : readStylesheetBytes(body, file, referrerEncoding).text;
    return offTheClock(context, () => stylesheetFromText(text, { file, referrerEncoding }, frame, context));
  }
  return undefined;
}
