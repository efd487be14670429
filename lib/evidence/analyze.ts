// Turns one text into plain data: what it could do to a page, and what it would load. See "Evidence" in
// docs/verdicts.md. What cannot be followed in a value is a hole:
//
//     const sizes = { s: 'sm', l: 'lg' };
//     el.classList.add('btn-' + sizes[key]);     the classes btn-sm and btn-lg, as names. `.btn-xl` stays unused
//     el.id = 'row-' + el.rowIndex;              the id row-*, as a pattern. It keeps `#row-3`, and no class
import type { Fact } from '../contracts/results/fact.ts';
import { withinTime } from '../css/time-limit.ts';
import { type References, ReferenceWriter } from './addresses/references.ts';
import { describedFacts, factList, FactWriter, placesIn, TooManyFacts } from './facts.ts';
import { withNamespacesGuessed } from './scripts/namespaces.ts';
import { noteCode } from './scripts/note-code.ts';
import { coarsened, noteAnything, noteUnparsedCode, noteUnparsedLoads } from './scripts/unparsed.ts';
import { withoutInlineSourceMaps } from './text/encodings.ts';
import { noteTemplate } from './text/note-text.ts';

/**
 * A syntax tree and its values take sixty times the memory of the code, or more.
 * @limit evidence Parsing a script: {MAX_PARSED_LENGTH} characters and {PARSING_LIMIT_MS}, then every word is evidence.
 */
const MAX_PARSED_LENGTH = 8 * 2 ** 20;
const PARSING_LIMIT_MS = 25_000;
/**
 * Reading words is the last resort, and its time only grows with the text, so it gets longer.
 * @limit evidence Reading a script as words: {READING_LIMIT_MS} and {MAX_FACTS} facts, then it is evidence for every
 * name.
 */
const READING_LIMIT_MS = 60_000;
/** Each takes some 300 bytes, in the thread that finds it and again in the one that judges. */
const MAX_FACTS = 1_000_000;

export interface TextAnalysis {
  facts: Fact[];
  references: References;
  /** The text was past a limit, which another try may not meet. Only its `words` were read, or `nothing`. */
  readOnly?: 'words' | 'nothing';
}

type Reader = (writer: FactWriter, references: ReferenceWriter) => void;

/** Undefined if the text is past a limit. */
function analysisBy(read: Reader, limitMs: number, filter?: typeof coarsened): TextAnalysis | undefined {
  const { sink, facts } = factList(MAX_FACTS);
  const references = new ReferenceWriter();
  try {
    return withinTime(limitMs, () => {
      read(new FactWriter(filter?.(sink) ?? sink), references);
      return { facts, references: references.references };
    });
  } catch (thrown) {
    // Nesting, or repetition in a regular expression, may be more than the stack holds.
    if (thrown instanceof RangeError || thrown instanceof TooManyFacts) return undefined;
    throw thrown;
  }
}

/** A busy machine must not turn the names in a text into guesses, which a user may choose to drop. */
export function unreadAnalysis(): TextAnalysis {
  const facts = describedFacts('(too much to read)', (writer) => noteAnything(writer, 'pattern'));
  return { facts, references: new ReferenceWriter().references, readOnly: 'nothing' };
}

function analyzeWords(script: string): TextAnalysis {
  const code = withoutInlineSourceMaps(script);
  const places = placesIn(code);
  const read: Reader = (writer, references) => {
    noteUnparsedCode(writer.at(places.within(0, code.length)), code, 'name');
    noteUnparsedLoads(references, code, places);
  };
  const analysis = analysisBy(read, READING_LIMIT_MS, coarsened);
  return analysis ? { ...analysis, readOnly: 'words' } : unreadAnalysis();
}

export function analyzeScript(script: string, parsingLimitMs = PARSING_LIMIT_MS): TextAnalysis {
  const code = withoutInlineSourceMaps(script);
  const parse: Reader = (writer, references) => noteCode(writer, references, code);
  const parsed = code.length > MAX_PARSED_LENGTH ? undefined : analysisBy(parse, parsingLimitMs);
  return parsed ? { ...parsed, facts: withNamespacesGuessed(parsed.facts) } : analyzeWords(code);
}

/** For what a page has fetched, such as a fragment of HTML or JSON. It may be a visitor's own, so only names are quoted. */
export function analyzeText(fetched: string): TextAnalysis {
  const text = withoutInlineSourceMaps(fetched);
  const read: Reader = (writer, references) => {
    noteTemplate(writer.at(placesIn(text).nameOnly(0)), text);
    references.addQuotedPaths(text);
  };
  return analysisBy(read, READING_LIMIT_MS) ?? unreadAnalysis();
}

export const ANALYZERS = { script: analyzeScript, words: analyzeWords, text: analyzeText };

export interface AnalysisTask {
  kind: keyof typeof ANALYZERS;
  text: string;
}
