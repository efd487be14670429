// Picks the pruned bytes for each stylesheet that a page loads, and notes which stylesheets the check has covered.
import type { Replacer } from '../jobs/change/swap-in.ts';
import { withoutStamps, withStampsOf } from '../page/gather/stylesheets/stylesheet-identity.ts';
import type { PrunedInline, PrunedSheet } from './prune-run.ts';

export interface Coverage {
  /** Stylesheets whose text on the site is no longer the one that was audited. */
  outdated: PrunedSheet[];
  /** Stylesheets that were pruned, and that no page applied. */
  unapplied: PrunedSheet[];
  /** Stylesheets that were pruned, and whose old hash a page holds. */
  integrity: PrunedSheet[];
  /** Inline stylesheets that were pruned, and that were in no `<style>` that could be replaced. */
  unappliedInlineCount: number;
}

/**
 * Recognises a stylesheet by its bytes, since its URL may have another port, query or redirect by now. Comments and the
 * queries of its URLs are ignored, since a server may stamp them anew on each answer.
 */
export function replacerOf(sheets: PrunedSheet[], inline: PrunedInline[]): Replacer & { coverage(): Coverage } {
  const changed = sheets.filter(({ original, pruned }) => !original.equals(pruned));
  const [applied, hashed, outdated] = [new Set<PrunedSheet>(), new Set<PrunedSheet>(), new Set<PrunedSheet>()];
  const prunedTexts = new Map(inline.map(({ original, pruned }) => [original, pruned]));
  const unappliedTexts = new Set(prunedTexts.keys());
  return {
    ...(inline.length > 0 && {
      inline: { replace: (text) => prunedTexts.get(text), noteApplied: (text) => void unappliedTexts.delete(text) },
    }),
    select: (stylesheets) => [...stylesheets.values()],
    async replace({ url, readBytes, hasIntegrity, loadedText = '' }) {
      const bytes = await readBytes();
      if (!bytes) return undefined;
      const exact = sheets.filter(({ original }) => original.equals(bytes));
      const unstamped = (content: Buffer): string => withoutStamps(content.toString('latin1'));
      const isAtPath = (sheet: PrunedSheet): boolean => new URL(sheet.url).pathname === new URL(url).pathname;
      const copies =
        exact.length > 0
          ? exact
          : changed.filter((sheet) => isAtPath(sheet) && unstamped(sheet.original) === unstamped(bytes));
      for (const copy of copies) applied.add(copy);
      if (hasIntegrity) for (const copy of copies) hashed.add(copy);
      if (copies.length === 0) for (const sheet of changed.filter(isAtPath)) outdated.add(sheet);
      return (
        copies[0] && { bytes: Buffer.from(withStampsOf(loadedText, copies[0].pruned.toString('latin1')), 'latin1') }
      );
    },
    coverage: () => ({
      outdated: [...outdated],
      unappliedInlineCount: unappliedTexts.size,
      unapplied: changed.filter((sheet) => !applied.has(sheet) && !outdated.has(sheet)),
      integrity: changed.filter((sheet) => hashed.has(sheet)),
    }),
  };
}
