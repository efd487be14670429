// A build joins many files, and two of them may each have a `.title` of their own. This tells whose a built rule is.
import { asWritten, moduleClassReadings } from '../../css/hashed-names.ts';
import { selectorIdentity } from '../../css/selector-identity.ts';
import type { SourceFile } from './project.ts';

const ARGUMENT = String.raw`\(((?:[^()]|\([^()]*\))*)\)`;
const DEEP = new RegExp(`(?::deep|::v-deep)${ARGUMENT}`, 'g');
const WRAPPER = new RegExp(`::?(?:v-)?(?:global|local|slotted)${ARGUMENT}`, 'g');
const HOST = new RegExp(`:host${ARGUMENT}`, 'g');
const SWITCH = /::(?:v|ng)-deep|>>>|\/deep\/|:(?:global|local)(?![\w-])/g;

export const isModule = ({ name, blocks }: SourceFile): boolean =>
  /\.module\.\w+$/i.test(name) || blocks.some(({ scope }) => scope === 'module');

/** Whether the build marks or renames each of its selectors, but for those that ask it not to. */
export const isScopedFile = (file: SourceFile): boolean =>
  file.blocks.length > 0 ? file.blocks.every(({ scope }) => scope !== 'global') : isModule(file);

/** A written selector without its orders to the build: `.a:deep(p) :global(.b)` gives `.a p .b`. */
export function withoutScoping(pattern: string): string {
  const bare = pattern.replace(DEEP, ' $1').replace(WRAPPER, '$1').replace(HOST, '$1:host').replace(SWITCH, ' ');
  return bare === pattern ? pattern : selectorIdentity(bare);
}

/** A built class as it was written, with its dot. Of a rule that is known to be a module's, a likely reading will do. */
export function writtenClass(built: string, module: SourceFile | undefined): string {
  const reading = moduleClassReadings(built.slice(1)).find(
    (each) => each.isCertain || each.module !== undefined || module?.text.includes(each.name),
  );
  return reading ? `.${reading.name}` : built;
}

/** `.Book_title__a1B-c p[data-v-7ba5bd90]` gives `.title p`. */
export function writtenSpelling(built: string, module: SourceFile | undefined): string {
  const written = asWritten(built).replace(/\.[\w-]+/g, (name) => writtenClass(name, module));
  return written === built ? built : selectorIdentity(written);
}
