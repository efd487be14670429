// Reads one stylesheet, and analyses each distinct text once in a run.
import { cacheEntry } from '../../../cache/analysis-cache.ts';
import type { Artifact } from '../../../cache/run-cache.ts';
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
  readFailureNotices,
  type ReadFailure,
  withoutFragment,
} from '../files/files.ts';
import { sourceMapHeaderOf } from '../files/source-map-file.ts';
import { readStylesheetBytes } from '../files/served-bytes.ts';
import { type GatherContext, offTheClock } from '../context.ts';
import { Gathered, gathering } from '../gathered.ts';
import { type StylesheetIdentity, stylesheetIdOf, stylesheetUrlOf, unstampedDigest } from './stylesheet-identity.ts';
import type { SurveyedFrame } from '../survey.ts';
import { isStylesheetFile } from './constructed-files.ts';

/** @limit css Stylesheet's text: {MAX_STYLESHEET_LENGTH} characters, then `limit-exceeded`. */
const MAX_STYLESHEET_LENGTH = 16 * 2 ** 20;
const ANALYSIS_BYTES_PER_CHARACTER = 12;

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

const ANALYSIS: Artifact<Analysis | StylesheetLimitError> = { name: 'stylesheet-analysis' };
const UNSTAMPED_DIGEST: Artifact<string> = { name: 'unstamped-digest' };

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
  return context.cache.get(ANALYSIS, textId, (text.length + 1000) * ANALYSIS_BYTES_PER_CHARACTER, () => {
    try {
      return analysisFromDisk(text, context);
    } catch (thrown) {
      if (thrown instanceof StylesheetLimitError) return thrown;
      throw thrown;
    }
  });
}

function analysedStylesheet(
  text: string,
  origin: LoadedStylesheet['served'],
  { survey }: SurveyedFrame,
  context: GatherContext,
): Gathered<LoadedStylesheet | undefined> {
  const [textDigest, file] = [digest(text), origin?.file];
  const url = stylesheetUrlOf(file?.url);
  const analysis = analysisOf(text, textDigest, context);
  if (analysis instanceof StylesheetLimitError) {
    const name = url ? `The stylesheet ${url}` : 'An inline stylesheet';
    const message = `${name} ${analysis.message}, and was not judged.`;
    return new Gathered(undefined, { gaps: [{ code: 'limit-exceeded', message }] });
  }
  const id = stylesheetIdOf(url, textDigest, () =>
    context.cache.derive(UNSTAMPED_DIGEST, analysis, () => unstampedDigest(text, analysis)),
  );
  const sourceMapHeader = file && sourceMapHeaderOf(file);
  const served = url === null ? undefined : origin;
  return new Gathered({
    id,
    url,
    baseUrl: served?.file.url ?? survey.baseUrl,
    text,
    sourceMapHeader,
    analysis,
    served,
  });
}

/** `origin` is undefined for an inline stylesheet. */
export function stylesheetFromText(
  text: string,
  origin: LoadedStylesheet['served'],
  frame: SurveyedFrame,
  context: GatherContext,
): Promise<Gathered<LoadedStylesheet | undefined>> {
  return offTheClock(context, () => analysedStylesheet(text, origin, frame, context));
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
export function loadStylesheet(
  url: string,
  isFromCssOption: boolean,
  frame: SurveyedFrame,
  context: GatherContext,
): Promise<Gathered<LoadedStylesheet | undefined>> {
  return gathering(async (notes) => {
    const requests = context.page.resources.filter(
      (resource) => isStylesheetFile(resource) && withoutFragment(resource.url) === url,
    );
    const loaded = requests.findLast(hasArrived);
    // A request that failed has been reported with the page's other failed requests.
    if (!loaded && requests.length > 0 && !isFromCssOption) return undefined;
    if (url.startsWith('file:') && !isFromCssOption) return undefined;
    const file = await (loaded ? readLoaded(loaded, context) : fetchFile(url, context));
    if ('why' in file)
      notes.add(readFailureNotices('stylesheet', url, file, context.page, isFromCssOption || loaded !== undefined));
    else if (isHtmlPage(file))
      notes.add(readFailureNotices('stylesheet', url, HTML_INSTEAD, context.page, isFromCssOption));
    else {
      // No page refers to a stylesheet of `--css`.
      const referrerEncoding = isFromCssOption ? 'utf-8' : frame.survey.encoding;
      const { body } = file;
      const text =
        typeof body === 'string' ? body.replace(/^\uFEFF/, '') : readStylesheetBytes(body, file, referrerEncoding).text;
      return notes.take(stylesheetFromText(text, { file, referrerEncoding }, frame, context));
    }
    return undefined;
  });
}
