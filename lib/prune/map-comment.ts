import { endOf, startOf, textOf, Tokens, TokenType } from '../css/tokens.ts';
import { type Cut, mergedCuts, withSpacing } from './cuts.ts';

/** After any cut a source map points at the wrong rules, so the comment that links it goes too. */
export function withMapCommentCut(text: string, cuts: Cut[]): Cut[] {
  if (cuts.length === 0 || !text.includes('sourceMappingURL=')) return cuts;
  const comments: Cut[] = [];
  for (const tokens = new Tokens(text); !tokens.at(TokenType.EOF); tokens.skipValue()) {
    const { current } = tokens;
    if (tokens.at(TokenType.Comment) && /^\/\*\s*[#@]\s*sourceMappingURL=/.test(textOf(current))) {
      comments.push([startOf(current), endOf(current)]);
    }
  }
  return mergedCuts([...cuts, ...withSpacing(text, comments)]);
}
