// Holds a loaded page against a swapped folder, for what differs besides the text of the stylesheet files.
import type { Build, PageOutline, Swap } from '../../../contracts/request/swap.ts';
import type { BuildDifference, StoredChange } from '../../../contracts/results/change.ts';
import type { Resource } from '../../../browser/traffic.ts';
import type { GatherContext } from '../../../page/gather/context.ts';
import { hasArrived, nameOfFile, readResource, textOf } from '../../../page/gather/files/files.ts';
import { percentDecoded } from '../../../urls/page-url.ts';
import { areNamedAlike } from '../pairing.ts';
import { comparableText, outlineOf, scriptDigest } from './outline.ts';

type Pairs = StoredChange['pairs'];
type Kind = BuildDifference['kind'];

const depthOf = (path: string): number => path.split(/[\\/]/).filter((name) => !/^\.{0,2}$/.test(name)).length;

/** The URLs that the folder stands for. If its `assets/app.css` replaced `/docs/assets/app.css`, that is `/docs/`. */
function rootsOf(folder: string, swaps: Swap[], pairs: Pairs, pageUrl: string): string[] {
  const roots = pairs.flatMap(({ swap: index, url }) => {
    const swap = swaps[index];
    if (swap?.folder !== folder) return [];
    const depth = swap.exact && swap.file ? depthOf(swap.file) - depthOf(folder) : depthOf(swap.stylesheet);
    return URL.parse(`./${'../'.repeat(Math.max(depth - 1, 0))}`, url)?.href ?? [];
  });
  const top = new URL('/', pageUrl).href;
  // The stylesheets may be on a CDN, and the pages not.
  return [...new Set(roots.some((root) => root.startsWith(top)) ? roots : [...roots, top])];
}

function outlineFor(url: string, { pages }: Build, roots: string[]): PageOutline | undefined {
  const paths = roots.flatMap((root) => (`${url}/`.startsWith(root) ? [percentDecoded(url.slice(root.length))] : []));
  const file = paths
    .flatMap((path) => [path, `${path}/index.html`.replace(/^\/|\/(?=\/)/g, ''), `${path.replace(/\/$/, '')}.html`])
    .find((name) => Object.hasOwn(pages, name));
  return file === undefined ? undefined : pages[file];
}

function markupDifferences(served: PageOutline, built: PageOutline): Kind[] {
  const linksAlike =
    served.stylesheets.length === built.stylesheets.length &&
    served.stylesheets.every((path, index) => areNamedAlike(path, built.stylesheets[index] ?? ''));
  const differs: [Kind, boolean][] = [
    ['styles-in-page', served.styles !== built.styles],
    ['classes-in-page', served.classes !== built.classes],
    ['links-in-page', !linksAlike],
  ];
  return differs.flatMap(([kind, does]) => (does ? [kind] : []));
}

async function textOfResource(resource: Resource | undefined, context: GatherContext): Promise<string | undefined> {
  const file = resource && (await readResource(resource, context, false));
  return file && !('why' in file) ? textOf(file) : undefined;
}

/** The first script of the page that the build has in another version. */
async function rebuiltScript(
  { scripts }: Build,
  loaded: Resource[],
  context: GatherContext,
): Promise<string | undefined> {
  for (const resource of loaded) {
    const name = nameOfFile(resource.url);
    const versions = Object.entries(scripts).flatMap(([path, own]) => (areNamedAlike(path, name) ? [own] : []));
    if (versions.length > 0 && !versions.includes(scriptDigest((await textOfResource(resource, context)) ?? '')))
      return name;
  }
  return undefined;
}

async function hasScriptedStyles({ page }: GatherContext, served: string[]): Promise<boolean> {
  const found = await page.frames[0].call('findStylesheets');
  return found.some((sheet) => 'text' in sheet && !served.includes(comparableText(sheet.text)));
}

export async function compareWithBuilds(
  swaps: Swap[],
  pairs: Pairs,
  context: GatherContext,
): Promise<BuildDifference[]> {
  const differences: BuildDifference[] = [];
  const arrived = context.page.resources.filter(hasArrived);
  const document = arrived.find(({ type }) => type === 'document');
  const pageUrl = nameOfFile(document?.finalUrl ?? context.page.frames[0].url);

  for (const folder of new Set(swaps.flatMap((swap) => swap.folder ?? []))) {
    const add = (kind: Kind, url: string): unknown => differences.push({ kind, folder, url });
    const roots = rootsOf(folder, swaps, pairs, pageUrl);
    const loaded = (wanted: Resource['type']): Resource[] =>
      arrived.filter(({ type, url }) => type === wanted && roots.some((root) => url.startsWith(root)));
    for (const { url, finalUrl } of loaded('stylesheet')) {
      if (!pairs.some((pair) => [url, finalUrl].map(nameOfFile).includes(pair.url)))
        add('lacks-stylesheet', nameOfFile(url));
    }

    const build = swaps.find((swap) => swap.folder === folder && swap.build)?.build;
    // A recorded state has neither the page's HTML nor its scripts.
    if (!build || context.recording?.state) continue;
    const { outline, styleTexts } = outlineOf((await textOfResource(document, context)) ?? '');
    const built = outlineFor(pageUrl, build, roots);
    for (const kind of built ? markupDifferences(outline, built) : []) add(kind, pageUrl);
    const script = await rebuiltScript(build, loaded('script'), context);
    if (script) add((await hasScriptedStyles(context, styleTexts)) ? 'styles-in-script' : 'other-script', script);
  }
  return differences;
}
