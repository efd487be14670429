// What a patch is made of, as plain data.
import type { Cut } from '../cuts.ts';
import type { CompileCheck } from './compile-check.ts';

export interface FileEdit {
  /** Relative to the project, with `/`. */
  name: string;
  bytes: Buffer;
  byteCuts: Cut[];
  /** The unused selectors that are no longer emitted. */
  selectorCount: number;
  definitionCount: number;
}

/** An unused selector or definition that the patch does not delete. */
export interface Left {
  /** For a definition, its label. */
  selector: string;
  isDefinition?: true;
  /** A file or a stylesheet, or a block's file and line. */
  place: string;
  /** It completes a sentence that starts with the place. */
  reason: string;
  liveSelector?: string;
}

/** A file that cannot be trusted to be what was audited, or that is not the project's to change. */
interface Refusal {
  name: string;
  reason: string;
}

/** The lines that import a part of a library. */
export interface ImportOutcome {
  deleted: { place: string; address: string; selectorCount: number }[];
  /** The entries whose imports all stay, since they could not be compiled. */
  unchecked: { entry: string; why: string }[];
}

export interface Patch {
  edits: FileEdit[];
  left: Left[];
  refusals: Refusal[];
  checks: CompileCheck[];
  imports?: ImportOutcome;
}

export const OUTSIDE = 'is outside the project. Audit and prune from a folder that holds it';
export const MASKED = 'holds a secret, which is masked in the stored run';
export const DEPENDENCY = 'is a dependency';

const WITH_MAPS = 'build with source maps (Sass: --source-map, webpack: devtool, Angular: sourceMap)';
export const FIND_SOURCES = `Audit with --source and the sources' folder, or ${WITH_MAPS}`;
export const NOT_IN_SOURCES = `It was not found in the sources, so it may be a library's. If it is yours, ${WITH_MAPS}`;
