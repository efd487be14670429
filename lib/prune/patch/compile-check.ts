// Compiles the sources before and after the patch, and requires that nothing but unused CSS went.
import { isDeepStrictEqual } from 'node:util';
import type { ChildNode } from 'postcss';
import { openTempFolder, type TempFolder } from '../../browser/engines/temp-folder.ts';
import { messageOf } from '../../contracts/errors.ts';
import { definedByAtRule } from '../../css/definitions.ts';
import { splitSelectorList } from '../../css/selector-list.ts';
import { definitionLabel } from '../../report/model/dead-definitions.ts';
import { type Compiler, compilerFor, copySources } from './compilers.ts';
import { parseCss } from './parse-css.ts';
import type { SourceFile } from './project.ts';
import { selectorIdentity } from '../../css/selector-identity.ts';

export interface CompileCheck {
  entry: string;
  /** It is `not-compiled` if the project gives no way to compile it, and `unchecked` if the fault is on our side. */
  outcome: 'same' | 'different' | 'not-compiled' | 'unchecked';
  /** The compiler's name, the difference, or why there was no compiling. */
  detail: string;
}

export interface MayGo {
  isUnused: (selector: string) => boolean;
  /** The labels of the definitions that may go. */
  droppedLabels: Set<string>;
}

interface CompileTask extends MayGo {
  entry: SourceFile;
  sources: SourceFile[];
  patched: Map<SourceFile, Buffer>;
}

function labelOf(node: ChildNode): string | undefined {
  if (node.type === 'decl') return node.prop;
  const defined = node.type === 'atrule' && definedByAtRule(node.name.toLowerCase(), node.params, node.toString());
  return defined ? definitionLabel(defined) : undefined;
}

/**
 * One line for each declaration, with its at-rules and selectors. It is by declaration, since Sass joins the halves
 * of a rule when the rule that was nested between them is gone.
 */
function declarationsOf(nodes: ChildNode[], task: MayGo, context = ''): string[] {
  return nodes.flatMap((node) => {
    if (node.type === 'comment' || task.droppedLabels.has(labelOf(node) ?? '')) return [];
    if (node.type === 'decl') return [`${context}${node.prop}: ${node.value}${node.important ? ' !important' : ''}`];
    if (node.type === 'atrule') {
      // Sass writes it only while some character is not ASCII.
      if (node.name === 'charset') return [];
      const head = `${context}@${node.name} ${node.params}`;
      const inner = declarationsOf(node.nodes ?? [], task, `${head} { `);
      return node.nodes && node.name !== 'layer' ? inner : [head, ...inner];
    }
    const selectors = splitSelectorList(node.selector).map(({ selector }) => selectorIdentity(selector));
    const kept = [...new Set(selectors.filter((selector) => !task.isUnused(selector)))].sort();
    return kept.length === 0 ? [] : declarationsOf(node.nodes, task, `${context}${kept.join(', ')} { `);
  });
}

export function firstDifference(cssBefore: string, cssAfter: string, task: MayGo): string | undefined {
  const [before = [], after = []] = [cssBefore, cssAfter].map((css) => declarationsOf(parseCss(css).nodes, task));
  const index = [...before, undefined].findIndex((line, at) => line !== after[at]);
  if (index < 0) return undefined;
  return before[index] === undefined ? `it adds ${after[index]} }` : `it changes ${before[index]} }`;
}

export const firstLineOf = (thrown: unknown): string => messageOf(thrown).replace(/\.?(\n[^]*)?$/, '');

type Build = { css: string } | { error: string };

async function build(
  compiler: Compiler,
  { entry, sources }: CompileTask,
  copyOf: (file: string) => string,
): Promise<Build> {
  try {
    return { css: await compiler.compile(entry, sources, copyOf) };
  } catch (thrown) {
    return { error: firstLineOf(thrown) };
  }
}

async function compareBuilds(
  compiler: Compiler,
  task: CompileTask,
  folder: string,
): Promise<Omit<CompileCheck, 'entry'>> {
  function buildCopy(changed: CompileTask['patched']): Promise<Build> {
    const files = task.sources.map((source): [SourceFile, Buffer] => [source, changed.get(source) ?? source.bytes]);
    return build(compiler, task, copySources(folder, files));
  }
  const before = await buildCopy(new Map());
  if ('error' in before) {
    // No compiler reads a component as it is.
    const inPlace = task.entry.blocks.length > 0 ? before : await build(compiler, task, (file) => file);
    return 'error' in inPlace
      ? { outcome: 'not-compiled', detail: `it does not compile without your build's settings (${inPlace.error})` }
      : { outcome: 'unchecked', detail: `it compiles where it is, but not in a temporary copy (${before.error})` };
  }
  const after = await buildCopy(task.patched);
  const difference =
    'error' in after ? `it no longer compiles: ${after.error}` : firstDifference(before.css, after.css, task);
  if (difference === undefined) return { outcome: 'same', detail: compiler.name };
  return isDeepStrictEqual(await buildCopy(new Map()), before)
    ? { outcome: 'different', detail: difference }
    : { outcome: 'not-compiled', detail: 'it gives other CSS each time' };
}

export async function checkCompiled(task: CompileTask): Promise<CompileCheck> {
  const { name: entry, syntax } = task.entry;
  let temp: TempFolder | undefined;
  try {
    const compiler = compilerFor(task.entry);
    const detail = `${syntax === 'less' ? 'less' : 'sass'} is not installed in the project`;
    if (!compiler) return { entry, outcome: 'not-compiled', detail };
    temp = openTempFolder();
    return { entry, ...(await compareBuilds(compiler, task, temp.folder)) };
  } catch (thrown) {
    return { entry, outcome: 'unchecked', detail: firstLineOf(thrown) };
  } finally {
    temp?.clean();
  }
}
