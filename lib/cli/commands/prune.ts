import { closeIdleBrowsers } from '../../browser/pool/browsers.ts';
import { CheckCssError } from '../../contracts/errors.ts';
import { unusedDefinitions } from '../../prune/definitions.ts';
import { guessRiskLines } from '../../prune/guesses.ts';
import { withGuessesUnused } from '../../verdicts/deletable.ts';
import { maskedStylesheetUrls, type PrunedSheet, pruneInline, pruneRun } from '../../prune/prune-run.ts';
import { openRevisit } from '../../prune/revisit.ts';
import { maskedLine, savingsLines, verificationLines } from '../../prune/text.ts';
import { type Verification, type VerifyOptions, verifyPruned } from '../../prune/verify.ts';
import { checkOutPaths, writePruned } from '../../prune/write.ts';
import { painter } from '../../text/terminal.ts';
import type { CheckedRequest } from '../../contracts/request/request.ts';
import { type Command, EXIT } from '../command.ts';
import { restoreRequest } from '../config/restore-request.ts';
import { interruptSignal } from '../interrupt.ts';
import { columnsOf, print, printMessage, printMessageLines, printText, usesColor } from '../output.ts';
import { changesSince } from '../prune-changes.ts';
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
  options: Pick<VerifyOptions, 'run' | 'dropped' | 'inline' | 'signal'> & { request: CheckedRequest },
): Promise<Verification> {
  const revisit = await openRevisit(options.run, options.request);
  try {
    return await verifyPruned(sheets, { ...options, revisit, onProgress: showVerifyProgress });
  } catch (thrown) {
    throw options.signal.aborted
      ? new CheckCssError('cancelled', 'The check was stopped, so nothing was written.')
      : thrown;
  } finally {
    await Promise.all([revisit.close(), closeIdleBrowsers()]);
  }
}

function refuseToWrite(cure: string, exit: number): number {
  printMessage(`Nothing was written. ${cure}`);
  return exit;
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
  const changes = await changesSince(stored, folder, {
    copied: out === undefined ? [] : stylesheets.flatMap(({ file }) => file ?? []),
    dropsDefinitions: drop.includes('definitions'),
    outputPaths: sheets.map(({ path }) => path),
  });
  if (changes?.length && !force) {
    const problem = 'Files have changed since the audit, so what it calls unused may be in use.';
    printMessage([problem, ...changes, 'Audit again, or pass --force.'].join('\n'));
    return EXIT.incomplete;
  }
  const request = shouldVerify ? await restoreRequest(stored, config, flags, explicitKeys) : undefined;
  const paint = painter(usesColor(process.stdout));
  const printLines = (lines: string[]): Promise<unknown> => print(`${lines.join('\n')}\n`);
  if (out !== undefined) await checkOutPaths(sheets, out);
  // The parsers for Sass and Less are loaded only for a patch.
  const prepared =
    patch === undefined
      ? undefined
      : await (await import('../prune-patch.ts')).preparePatch(patch, { run: stored, sheets, dropped, force, paint });
  if (prepared?.failure) {
    await printLines(prepared.failure.lines);
    return refuseToWrite(prepared.failure.cure, prepared.failure.exit);
  }
  // From here on Ctrl-C waits for the browser to close, and for the files to be whole.
  const signal = interruptSignal('Stopping.');
  const inline = prepared ? await pruneInline(stored, dropped) : [];
  const hasPruned = sheets.length + inline.length > 0;
  const verification =
    request && hasPruned ? await verify(sheets, { run: stored, request, dropped, inline, signal }) : undefined;
  if (verification && verification.differing.length + verification.failed.length + verification.outdated.length > 0) {
    await printLines(verificationLines(verification, paint));
    return verification.differing.length > 0
      ? refuseToWrite('Audit again, and keep those rules with --safelist if need be.', EXIT.gateFailed)
      : refuseToWrite('Try again, or pass --no-verify to go without the check.', EXIT.incomplete);
  }
  await (out === undefined ? prepared?.write() : writePruned(sheets, out, prepared?.write));

  const inlineCount = stylesheets.filter(({ url }) => url === null).length;
  if (out !== undefined) await printLines(savingsLines(sheets, inlineCount, out, paint));
  for (const url of await maskedStylesheetUrls(stored)) await printLines([paint('yellow', maskedLine(url))]);
  if (prepared) await printText(`${out === undefined ? '' : '\n'}${prepared.lines.join('\n')}\n`);
  const patchExit = prepared?.exit ?? EXIT.done;
  if (!changes)
    await printLines([paint('yellow', 'The audited files are not here, so they were not checked for changes.')]);
  if (changes?.length) await printLines([paint('yellow', 'Files have changed since the audit:'), ...changes]);
  if (!complete) await printLines([paint('yellow', 'The run is incomplete: CSS that is in use may be gone.')]);
  if (!hasPruned) return patchExit;
  if (drop.includes('guesses')) await printLines(['', ...guessRiskLines(audited).map((line) => paint('yellow', line))]);
  const unverified = paint('yellow', 'Not verified (--no-verify): no page was checked with the pruned CSS.');
  await printLines(['', ...(verification ? verificationLines(verification, paint) : [unverified])]);
  return patchExit;
};
