// A parsed script, with its values worked out. Each reader of facts takes one.
import type { FactWriter } from '../facts.ts';
import type { Flow } from './flow.ts';
import type { Speller } from './spellings.ts';
import type { AnyNode } from './syntax.ts';

export interface Script {
  code: string;
  /** The expressions and definitions, without plain names, in the order of the text. */
  nodes: AnyNode[];
  flow: Flow;
  speller: Speller;
  /** Notes facts that quote this part of the code, or else `text`, which it stands for. */
  writerAt(part: Pick<AnyNode, 'start' | 'end'>, text?: string): FactWriter;
  lineOf(node: AnyNode): number;
}
