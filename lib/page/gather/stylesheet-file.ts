// Reads one stylesheet, and analyses each distinct text once in a warm process.
import { LRUCache } from 'lru-cache';
import { decodeText } from '../../codecs/text.ts';
import { digest } from '../../text/digest.ts';
import { type Analysis, analyseStylesheet } from '../../css/analyse.ts';
import { StylesheetLimitError } from '../../css/scan.ts';
import type { Resource } from '../../browser/traffic.ts';
import {
  contentTypeOf,
  fetchFile,
  type File,
  hasArrived,
  isPage,
  nameOfFile,
  NOT_THE_FILE,
  readResource,
  reportUnread,
  type Unread,
  withoutFragment,
} from './files.ts';
import type { Judging, SurveyedFrame } from './survey.ts';

const MAX_STYLESHEET_LENGTH = 16 * 2 ** 20;
const MAX_CACHED_LENGTH = 12 * 2 ** 20;

export interface Sheet {
  id: string;
  /** Without its query. Null if inline or built by a script. */
  url: string | null;
  /** What its relative addresses start from. */
  baseUrl: string;
  text: string;
  sourceMapHeader: string | undefined;
  analysis: Analysis;
  /** Only for a stylesheet that has a URL. */
  served?: { file: File; referrerEncoding: string };
}

const analyses = new LRUCache<string, Analysis | StylesheetLimitError>({ maxSize: MAX_CACHED_LENGTH });

function analysisOf(text: string, textId: string): Analysis | StylesheetLimitError {
  if (text.length > MAX_STYLESHEET_LENGTH)
    return new StylesheetLimitError(`is longer than ${MAX_STYLESHEET_LENGTH} characters`);
  let analysis = analyses.get(textId);
  try {
    analysis ??= analyseStylesheet(text);
  } catch (thrown) {
    if (!(thrown instanceof StylesheetLimitError)) throw thrown;
    analysis = thrown;
  }
  analyses.set(textId, analysis, { size: Math.min(text.length + 1000, MAX_CACHED_LENGTH / 2) });
  return analysis;
}

export function sheetOf(
  text: string,
  file: File | undefined,
  { survey }: SurveyedFrame,
  { gaps }: Judging,
): Sheet | undefined {
  const hasAddress = file !== undefined && !/^(data|blob):/.test(file.url);
  const url = hasAddress ? nameOfFile(file.url) : null;
  const textId = digest(text);
  const analysis = analysisOf(text, textId);
  if (analysis instanceof StylesheetLimitError) {
    const name = url ? `The stylesheet ${url}` : 'An inline stylesheet';
    gaps.push({ code: 'limit-exceeded', message: `${name} ${analysis.message}, and was not judged.` });
    return undefined;
  }
  const sourceMapHeader = (file?.headers.sourcemap ?? file?.headers['x-sourcemap'])?.toString();
  const baseUrl = hasAddress ? file.url : survey.baseUrl;
  const served = hasAddress ? { file, referrerEncoding: survey.encoding } : undefined;
  return { id: digest(`${url} ${textId}`), url, baseUrl, text, sourceMapHeader, analysis, served };
}

async function decoded(file: File, { survey }: SurveyedFrame, isGiven: boolean): Promise<string> {
  if (typeof file.body === 'string') return file.body.replace(/^\uFEFF/, '');
  if (isGiven && file.url.startsWith('file:')) return decodeText(file.body);
  const { decodeStylesheet } = await import('../../css/decode.ts');
  return decodeStylesheet(file.body, contentTypeOf(file), isGiven ? 'utf-8' : survey.encoding);
}

/** Firefox hands over text in the page's encoding, whatever the stylesheet's own, so we ask for the bytes. */
async function readLoaded(resource: Resource, judging: Judging): Promise<File | Unread> {
  const file = await readResource(resource, judging);
  const isDoubtful =
    judging.browser === 'firefox' && 'body' in file && typeof file.body === 'string' && /\P{ASCII}/u.test(file.body);
  const again = isDoubtful ? await fetchFile(file.url, judging) : file;
  return 'body' in again ? again : file;
}

/** `isGiven` if the user named it, or it is imported by one that the user named. */
export async function loadSheet(
  url: string,
  isGiven: boolean,
  frame: SurveyedFrame,
  judging: Judging,
): Promise<Sheet | undefined> {
  const requests = judging.page.resources.filter(
    (resource) => resource.type === 'stylesheet' && withoutFragment(resource.url) === url,
  );
  const loaded = requests.findLast(hasArrived);
  // What the page asked for in vain has been reported with its other requests.
  if (!loaded && requests.length > 0 && !isGiven) return undefined;
  if (url.startsWith('file:') && !isGiven) return undefined;
  const file = await (loaded ? readLoaded(loaded, judging) : fetchFile(url, judging));
  if ('why' in file) reportUnread('stylesheet', url, file, judging, isGiven || loaded !== undefined);
  else if (isPage(file)) reportUnread('stylesheet', url, NOT_THE_FILE, judging, isGiven);
  else return sheetOf(await decoded(file, frame, isGiven), file, frame, judging);
  return undefined;
}
