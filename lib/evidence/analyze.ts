// Turns one text into plain data: what it could do to a page, and what it would load. See docs/evidence.md.
import type { Fact } from '../contracts/fact.ts';
import { withinTime } from '../css/time-limit.ts';
import { type References, ReferenceWriter } from './addresses/references.ts';
import { describedAs, FactWriter, placesIn } from './facts.ts';
import { noteCode } from './scripts/note-code.ts';
import { noteSpelledNames, noteUnparsedCode, noteUnparsedLoads } from './scripts/unparsed.ts';
import { noteTemplate } from './text/note-text.ts';

/** What is left of a page's default time must do for loading it, and for reading the script without parsing. */
const PARSING_LIMIT_MS = 25_000;

export interface TextAnalysis {
  facts: Fact[];
  references: References;
  /** The script was not parsed for lack of time or memory, which another try may have. */
  isProvisional?: true;
}

function analysisBy(note: (writer: FactWriter, references: ReferenceWriter) => void): TextAnalysis {
  const [writer, references] = [new FactWriter(describedAs('')), new ReferenceWriter()];
  note(writer, references);
  return { facts: writer.facts, references: references.references };
}

function analyzeUnparsed(code: string): TextAnalysis {
  const places = placesIn(code);
  const analysis = analysisBy((writer, references) => {
    const quoting = writer.at(places.within(0, code.length));
    // A busy machine must not turn the names that a script spells into guesses, which a user may choose to drop.
    noteSpelledNames(quoting, code);
    noteUnparsedCode(quoting, code);
    noteUnparsedLoads(references, code, places);
  });
  return { ...analysis, isProvisional: true };
}

export function analyzeScript(code: string, limitMs = PARSING_LIMIT_MS): TextAnalysis {
  try {
    const analysis = withinTime(limitMs, () => analysisBy((writer, references) => noteCode(writer, references, code)));
    if (analysis) return analysis;
  } catch (thrown) {
    // The code was parsed, but nests too deeply to be followed.
    if (!(thrown instanceof RangeError)) throw thrown;
  }
  return analyzeUnparsed(code);
}

/** For what a page has fetched, such as a fragment of HTML or JSON. It may be a visitor's own, so only names are quoted. */
export function analyzeText(text: string): TextAnalysis {
  return analysisBy((writer, references) => {
    noteTemplate(writer.at(placesIn(text).nameOnly(0)), text);
    references.addQuotedPaths(text);
  });
}

export const ANALYZERS = { script: analyzeScript, unparsed: analyzeUnparsed, text: analyzeText };

export interface AnalysisTask {
  kind: keyof typeof ANALYZERS;
  text: string;
}
