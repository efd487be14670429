// Compiles the sources before and after the patch, and requires that nothing but unused CSS went.
import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { type ChildNode, parse } from 'postcss';
import { messageOf } from '../../contracts/errors.ts';
import { definedByAtRule } from '../../css/definitions.ts';
import { splitSelectorList } from '../../css/selector-list.ts';
import { definitionLabel } from '../../report/model/dead-definitions.ts';
import { compilerFor, copySources } from './compilers.ts';
import type { SourceFile } from './project.ts';
import { selectorIdentity } from '../../css/selector-identity.ts';

export interface CompileCheck {
  entry: string;
  outcome: 'same' | 'different' | 'not-compiled';
  /** The compiler's name, the difference, or why there was no compiling. */
  detail: string;
}

interface CompileTask {
  entry: SourceFile;
  sources: SourceFile[];
  patched: Map<SourceFile, Buffer>;
  isUnused: (selector: string) => boolean;
  /** The labels of the definitions that may go. */
  droppedLabels: Set<string>;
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
function declarationsOf(nodes: ChildNode[], task: CompileTask, context = ''): string[] {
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

function firstDifference(cssBefore: string, cssAfter: string, task: CompileTask): string | undefined {
  const [before = [], after = []] = [cssBefore, cssAfter].map((css) =>
    declarationsOf(parse(css, { map: { prev: false } }).nodes, task),
  );
  const index = [...before, undefined].findIndex((line, at) => line !== after[at]);
  if (index < 0) return undefined;
  return before[index] === undefined ? `it adds ${after[index]} }` : `it changes ${before[index]} }`;
}

async function compareBuilds(task: CompileTask, folder: string): Promise<Omit<CompileCheck, 'entry'>> {
  const { entry, sources, patched } = task;
  const compiler = compilerFor(entry);
  if (!compiler) {
    return {
      outcome: 'not-compiled',
      detail: `${entry.syntax === 'less' ? 'less' : 'sass'} is not installed in the project`,
    };
  }
  const compile = async (changed: CompileTask['patched']): Promise<string> => {
    const files = sources.map((source): [SourceFile, Buffer] => [source, changed.get(source) ?? source.bytes]);
    return compiler.compile(entry, sources, copySources(folder, files));
  };
  const before = await compile(new Map());
  const difference = await compile(patched).then(
    (after) => firstDifference(before, after, task),
    (thrown: unknown) => `it no longer compiles: ${firstLineOf(thrown)}`,
  );
  if (difference === undefined) return { outcome: 'same', detail: compiler.name };
  return (await compile(new Map())) === before
    ? { outcome: 'different', detail: difference }
    : { outcome: 'not-compiled', detail: 'it gives other CSS each time' };
}

const firstLineOf = (thrown: unknown): string => messageOf(thrown).replace(/\.?(\n[^]*)?$/, '');

export async function checkCompiled(task: CompileTask): Promise<CompileCheck> {
  const entry = task.entry.name;
  const folder = mkdtempSync(path.join(os.tmpdir(), 'check-css-patch-'));
  try {
    return { entry, ...(await compareBuilds(task, folder)) };
  } catch (thrown) {
    return {
      entry,
      outcome: 'not-compiled',
      detail: `it does not compile without your build's settings (${firstLineOf(thrown)})`,
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
