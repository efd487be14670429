import { closeIdleBrowsers } from '../../browser/pool/browsers.ts';
import { CheckCssError } from '../../contracts/errors.ts';
import { unusedDefinitions } from '../../prune/definitions.ts';
import { guessRiskLines } from '../../prune/guesses.ts';
import { withGuessesUnused } from '../../verdicts/deletable.ts';
import { maskedStylesheetUrls, type PrunedSheet, pruneRun } from '../../prune/prune-run.ts';
import { openRevisit } from '../../prune/revisit.ts';
import { maskedLine, savingsLines, verificationLines } from '../../prune/text.ts';
import { type Verification, type VerifyOptions, verifyPruned } from '../../prune/verify.ts';
import { writePruned } from '../../prune/write.ts';
import { painter } from '../../text/terminal.ts';
import type { CheckedRequest } from '../../contracts/request/request.ts';
import { type Command, EXIT } from '../command.ts';
import { restoreRequest } from '../config/restore-request.ts';
import { interruptSignal } from '../interrupt.ts';
import { columnsOf, print, printMessage, printMessageLines, usesColor } from '../output.ts';
import { openRunAs } from '../open-run.ts';
import { isPartial } from '../../verdicts/unaudited.ts';
import type { Report } from '../../contracts/results/report.ts';
import { judgeSections } from '../../jobs/judge/sections.ts';
import { textLines } from '../../report/formats/text.ts';
import { text } from '../../report/model/section.ts';
import { reachSection } from '../../report/model/reach.ts';

function nothingCertainLines(report: Report): string[] {
  const size = text([judgeSections.headline(report), '. None is certain, so nothing was written.']);
  return textLines([size, reachSection(report)], { paint: painter(false), columns: columnsOf(process.stderr) });
}

function showVerifyProgress(doneCount: number, totalCount: number): void {
  if (!process.stderr.isTTY) return;
  process.stderr.write(`\r\x1b[K${doneCount < totalCount ? `Verifying: ${doneCount} of ${totalCount}` : ''}`);
}

async function verify(
  sheets: PrunedSheet[],
  options: Pick<VerifyOptions, 'run' | 'dropped'> & { request: CheckedRequest },
): Promise<Verification> {
  const signal = interruptSignal('Stopping.');
  const revisit = await openRevisit(options.run, options.request);
  try {
    return await verifyPruned(sheets, { ...options, revisit, signal, onProgress: showVerifyProgress });
  } catch (thrown) {
    throw signal.aborted ? new CheckCssError('cancelled', 'The files are written, but not verified.') : thrown;
  } finally {
    await Promise.all([revisit.close(), closeIdleBrowsers()]);
  }
}

export const run: Command<'prune'> = async ({ options, explicitKeys, arguments: [folder = ''] }) => {
  const { out, patch, drop, verify: shouldVerify, force, wholeSite, config, ...flags } = options;
  if (out === undefined && patch === undefined) {
    throw new CheckCssError(
      'invalid-request',
      'Pass --out DIR for pruned stylesheets, or --patch FILE for a patch to their sources.',
    );
  }
  const audited = await openRunAs(folder, { wholeSite });
  const stored = drop.includes('guesses') ? { ...audited, report: withGuessesUnused(audited.report) } : audited;
  const { complete, gaps, stylesheets } = stored.report;
  const dropped = drop.includes('definitions') ? unusedDefinitions(stored.report) : [];
  const sheets = await pruneRun(stored, dropped);
  if (!complete && !force) {
    const why = gaps.map(({ message }) => message).join(' ');
    printMessage(`The run is incomplete, so what it calls unused may be in use. ${why}\nAudit again, or pass --force.`);
    return EXIT.incomplete;
  }
  if (isPartial(stored.report)) {
    printMessageLines(nothingCertainLines(stored.report));
    return EXIT.incomplete;
  }
  const request = shouldVerify ? await restoreRequest(stored, config, flags, explicitKeys) : undefined;
  // The parsers for Sass and Less are loaded only for a patch.
  const writePatch = patch === undefined ? undefined : await (await import('../prune-patch.ts')).patchWriter(patch);
  if (out !== undefined) await writePruned(sheets, out);

  const paint = painter(usesColor(process.stdout));
  const printLines = (lines: string[]): Promise<unknown> => print(`${lines.join('\n')}\n`);
  const inlineCount = stylesheets.filter(({ url }) => url === null).length;
  if (out !== undefined) await printLines(savingsLines(sheets, inlineCount, out, paint));
  for (const url of await maskedStylesheetUrls(stored)) await printLines([paint('yellow', maskedLine(url))]);
  if (out !== undefined && writePatch) await printLines(['']);
  const patchExit = (await writePatch?.(stored, sheets, dropped, paint)) ?? EXIT.done;
  if (patchExit === EXIT.gateFailed) return patchExit;
  if (!complete) await printLines([paint('yellow', 'The run is incomplete: CSS that is in use may be gone.')]);
  if (sheets.length === 0) return patchExit;
  if (drop.includes('guesses')) await printLines(['', ...guessRiskLines(audited).map((line) => paint('yellow', line))]);
  if (!request) {
    await printLines(['', paint('yellow', 'Not verified (--no-verify): no page was checked with the pruned CSS.')]);
    return patchExit;
  }
  const verification = await verify(sheets, { run: stored, request, dropped });
  await printLines(['', ...verificationLines(verification, paint)]);
  if (verification.differing.length > 0) return EXIT.gateFailed;
  return verification.failed.length + verification.outdated.length > 0 ? EXIT.incomplete : patchExit;
};
