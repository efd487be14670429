// What a value stands for, whatever a build has named it: the bytes behind a `url()`, the files behind a font family.
import type { Declaration } from '../../../css/edits/declarations.ts';
import { differOnlyInUrlHashes, mapUrls, urlsIn, withUrlsFromRoot } from '../../../css/edits/rehashed-urls.ts';
import { groupBy, memoized } from '../../../collections/maps.ts';
import { digest } from '../../../text/digest.ts';
import type { GatherContext } from '../../../page/gather/context.ts';
import { fetchFile, hasArrived, isHtmlPage, readResource, withoutFragment } from '../../../page/gather/files/files.ts';
import type { Values } from '../in-page/side-styles.ts';

/**
 * Of a page's own files that it has not loaded. Past this, they go by their names.
 * @limit changes Compared files of a page: {MAX_FETCHED_FILES} by content, the rest by name.
 */
const MAX_FETCHED_FILES = 500;
const FAMILY = /"(?:[^"\\]|\\.)*"|[^,\s][^,]*/g;
/** The properties that name what an at-rule defines. */
const USES_DEFINITION = /^(list-style-type|font-palette|position-try-fallbacks)$/;

export interface Meaning {
  /** With each `url()` from the side's root. */
  byNames: string;
  /** With a digest for each file. Absent if one could not be read. */
  byContent?: string;
}

export interface Meanings {
  /** Of one of an element's values. */
  of(name: string, values: Values): Promise<Meaning>;
  /** Of a value in a stylesheet at that URL. */
  ofText(text: string, baseUrl?: string): Promise<Meaning>;
  /** A value for the report, without the side's address and without secrets. */
  shown(value: string): string;
}

export function meanTheSame(first: Meaning, second: Meaning): boolean {
  if (first.byContent !== undefined && second.byContent !== undefined) return first.byContent === second.byContent;
  return differOnlyInUrlHashes(first.byNames, second.byNames);
}

export const spellMeaning = ({ byNames, byContent = byNames }: Meaning): string => byContent;

interface Face {
  weights: number[];
  isUpright: boolean;
  /** Its descriptors, with one file as the source. */
  text: string;
  baseUrl?: string;
}

/** Whether two values that are spelled alike could still differ. */
export const standsForMore = (name: string, value: string): boolean =>
  name === 'font-family' || value.includes('url(') || USES_DEFINITION.test(name);

/** A page's own words may spell a `url()`, which leads nowhere. */
const isText = (name: string): boolean => /^(text|spacing|value|placeholder|alt)$/.test(name);

const bareFamily = (family: string): string =>
  family
    .trim()
    .replace(/^["']|["']$/g, '')
    .toLowerCase();

const descriptorOf = (text: string, name: string): string =>
  new RegExp(`[{;]\\s*${name}\\s*:\\s*([^;}]*)`, 'i').exec(text)?.[1]?.trim() ?? '';

function faceOf({ subject, text }: Declaration): Face {
  const descriptor = (name: string): string => descriptorOf(text, name);
  const weight = (descriptor('font-weight') || '400').replace(/normal/i, '400').replace(/bold/i, '700');
  const source = urlsIn(text).find((url) => !/\.eot\b/.test(url));
  const others = ['unicode-range', 'size-adjust', 'ascent-override', 'descent-override', 'line-gap-override'];
  return {
    weights: weight.split(/\s+/).map(Number),
    isUpright: /^(normal)?$/i.test(descriptor('font-style')),
    text: [source ? `url("${source}")` : descriptor('src'), ...others.map(descriptor)].join(';'),
    baseUrl: subject.url,
  };
}

/** The faces of just that weight and style. If there are none, the browser may take any. */
function facesFor(faces: Face[], weight: number, isUpright: boolean): Face[] {
  const exact = faces.filter(
    (face) =>
      face.isUpright === isUpright && Math.min(...face.weights) <= weight && weight <= Math.max(...face.weights),
  );
  return exact.length > 0 ? exact : faces;
}

export function meaningsOf(context: GatherContext, rootUrl: string, declarations: Declaration[]): Meanings {
  const { page, mask } = context;
  const defined = declarations.filter(({ property }) => property.startsWith('@'));
  const faces = groupBy(
    defined.filter(({ property }) => property === '@font-face'),
    (each) => bareFamily(descriptorOf(each.text, 'font-family')),
  );
  const facesOf = memoized((family: string) => faces.get(family)?.map(faceOf) ?? []);
  const bodies = new Map(
    defined
      .filter(({ property }) => /^@(counter-style|font-palette-values|position-try)$/.test(property))
      .map(({ subject, text }) => [subject.selector.replace(/^\S+ /, ''), text.slice(text.indexOf('{'))]),
  );
  const { origin } = new URL(rootUrl);
  const pageUrl = page.frames[0].url;
  const loaded = new Map(
    page.resources.filter(hasArrived).map((resource) => [withoutFragment(resource.url), resource]),
  );
  let fetchedCount = 0;

  /** Another site is asked for nothing that the page did not ask it for. */
  const contentAt = memoized(async (url: string): Promise<string | undefined> => {
    if (url.startsWith('blob:')) return 'blob';
    const resource = url.startsWith('data:') ? undefined : loaded.get(url);
    const mayFetch =
      url.startsWith('data:') || (!resource && url.startsWith(`${origin}/`) && ++fetchedCount <= MAX_FETCHED_FILES);
    const file = await (resource
      ? readResource(resource, context, false)
      : mayFetch && fetchFile(url, { ...context, isAnonymous: true }));
    if (!file || ('why' in file && file.why !== 'missing')) return undefined;
    return 'why' in file || isHtmlPage(file) ? 'missing' : digest(file.body);
  });

  async function ofText(text: string, baseUrl = pageUrl): Promise<Meaning> {
    const contents = await Promise.all(
      urlsIn(text).map(async (written) => {
        if (written.startsWith('data:')) return contentAt(written.replace(/\\(["\\])/g, '$1'));
        const url = written.startsWith('#') ? null : URL.parse(written, baseUrl);
        const content = url ? await contentAt(withoutFragment(url.href)) : written;
        return content && content + (url?.hash ?? '');
      }),
    );
    const byNames = withUrlsFromRoot(text, baseUrl, rootUrl);
    return contents.includes(undefined)
      ? { byNames }
      : { byNames, byContent: mapUrls(text, () => contents.shift() ?? '') };
  }

  /** A family that the page defines stands for its files, whatever its name. */
  async function ofFonts(families: string, weight: string, style: string): Promise<Meaning> {
    const fonts = (families.match(FAMILY) ?? []).map(bareFamily).map((family) => {
      const own = facesFor(facesOf(family), Number(weight), style === 'normal');
      const texts = own.map(({ text, baseUrl = pageUrl }) =>
        mapUrls(text, (url) => URL.parse(url, baseUrl)?.href ?? url),
      );
      return own.length > 0 ? [...new Set(texts)].join() : family;
    });
    return ofText(fonts.join('\n'));
  }
  const knownFonts = memoized((key: string) => ofFonts(...(key.split('\0') as [string, string, string])));
  const knownTexts = memoized((text: string) => ofText(text));

  return {
    ofText,
    async of(name, values) {
      const value = values[name]?.split('\0').at(-1) ?? 'none';
      if (name === 'font-family') return knownFonts([value, values['font-weight'], values['font-style']].join('\0'));
      // A film, a frame, or each size of an image is too much to read.
      if (name === 'srcset') return { byNames: withUrlsFromRoot(value, pageUrl, rootUrl) };
      if (name === 'address')
        return { byNames: withUrlsFromRoot(`url("${value.replace(/^blob:.*/, '')}")`, pageUrl, rootUrl) };
      const whole = USES_DEFINITION.test(name) ? value.replace(/[\w-]+/g, (word) => bodies.get(word) ?? word) : value;
      return whole.includes('url(') && !isText(name) ? knownTexts(whole) : { byNames: whole, byContent: whole };
    },
    shown: (value) =>
      mask.apply((value.split('\0')[0] ?? '').replaceAll(rootUrl, '').replaceAll(origin, '').replaceAll('\uFFFC', '▫')),
  };
}
