import { once } from 'node:events';
import { access, constants, mkdir } from 'node:fs/promises';
import { CheckCssError, messageOf } from '../../contracts/errors.ts';
import { quoted } from '../../contracts/input-problems.ts';
import { startRecordingProxy } from '../../record/proxy/proxy.ts';
import { recordingWriter } from '../../record/write-recording.ts';
import { credentialsIn, parseWebUrl, withoutCredentials } from '../../urls/page-url.ts';
import { type Command, EXIT } from '../command.ts';
import { interruptSignal } from '../interrupt.ts';
import { print, printMessage } from '../output.ts';
import { recordingProgress } from '../recording-progress.ts';
import { runProgram } from '../run-program.ts';

function siteOf(written: string): URL {
  const site = parseWebUrl(written);
  if (site && !credentialsIn(site)) return site;
  const problem = site
    ? 'is recorded without a password in its URL. The browser or the tests log in, through the proxy.'
    : 'is no http or https URL. Name the running site first, as in: check-css record localhost:3000 --out DIR';
  throw new CheckCssError('invalid-url', `${quoted(withoutCredentials(written))} ${problem}`);
}

/** Better now than after an hour of tests. */
async function checkWritable(folder: string): Promise<void> {
  try {
    await mkdir(folder, { recursive: true });
    await access(folder, constants.W_OK);
  } catch (thrown) {
    throw new CheckCssError('path-unusable', `Cannot write to ${folder}: ${messageOf(thrown)}. Choose another --out.`);
  }
}

/** It ends in a slash only if the URL as written does, since tests join paths to it. */
function addressAt(origin: string, site: URL, written: string): string {
  const rest = site.href.slice(site.origin.length);
  return rest === '/' && !written.endsWith('/') ? origin : origin + rest;
}

export const run: Command<'record'> = async ({
  options: { out, ...settings },
  arguments: [written = '', ...command],
}) => {
  const site = siteOf(written);
  await checkWritable(out);
  const writer = recordingWriter(out);
  const progress = recordingProgress({ isLive: command.length === 0 });
  let hasLostStates = false;

  function onMessage(message: string): void {
    writer.add(message, { site: site.origin }).then(progress.onState, (thrown: unknown) => {
      hasLostStates = true;
      progress.warn(`A state was not recorded: ${messageOf(thrown)}`);
    });
  }
  const proxy = await startRecordingProxy({ ...settings, site, onMessage, warn: progress.warn });
  const address = addressAt(proxy.origin, site, written);

  let status: number = EXIT.done;
  try {
    if (command.length > 0) status = await runProgram(command, { CHECK_CSS_URL: address });
    else {
      const stopped = once(interruptSignal('Stopping.'), 'abort');
      printMessage(`Recording ${site.origin}. Open this address in a browser, use the site, and end with Ctrl-C:`);
      await print(`${address}\n`);
      progress.draw();
      await stopped;
    }
  } finally {
    await proxy.close();
    await writer.idle();
  }
  progress.end({ site: site.origin, out });
  // With a command the status is its alone: recording never fails the tests.
  return hasLostStates && command.length === 0 ? EXIT.incomplete : status;
};
