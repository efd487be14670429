import { existsSync } from 'node:fs';
import { CheckCssError } from '../../../contracts/errors.ts';
import { chosenExecutable, findInstalled, type InstallPlaces } from '../installed-browsers.ts';
import { bundledChromium } from './unpack.ts';

export interface Executable {
  path: string;
  env: Record<string, string>;
}

const PLACES: InstallPlaces = {
  commands: ['google-chrome-stable', 'google-chrome', 'chromium', 'chromium-browser', 'microsoft-edge'],
  macOs: ['Google Chrome', 'Chromium', 'Microsoft Edge'].map((name) => `${name}.app/Contents/MacOS/${name}`),
  windows: [
    'Google/Chrome/Application/chrome.exe',
    'Chromium/Application/chrome.exe',
    'Microsoft/Edge/Application/msedge.exe',
  ],
};

/** The bundled build is for x64 Linux with glibc, which Alpine and NixOS are not. */
function runsBundledBuild(): boolean {
  return process.platform === 'linux' && process.arch === 'x64' && existsSync('/lib64/ld-linux-x86-64.so.2');
}

/** The browsers to try, best first. */
export async function* chromeExecutables(chromePath: string | undefined): AsyncGenerator<Executable> {
  const chosen = chromePath ?? process.env.CHECK_CSS_CHROME;
  if (chosen) {
    yield { path: chosenExecutable(chosen, chromePath ? '--chrome-path' : 'CHECK_CSS_CHROME'), env: {} };
    return;
  }
  if (runsBundledBuild()) {
    const { executable, libraryFolder, fontFolder } = await bundledChromium();
    const isOnLambda = Boolean(process.env.AWS_LAMBDA_FUNCTION_NAME);
    // On Lambda only our own configuration knows of the layer with the deployment's fonts.
    const env = { FONTCONFIG_PATH: !isOnLambda && existsSync('/etc/fonts/fonts.conf') ? '/etc/fonts' : fontFolder };
    const withLibraries = { path: executable, env: { ...env, LD_LIBRARY_PATH: libraryFolder } };
    if (!isOnLambda) yield { path: executable, env };
    yield withLibraries;
  }
  const installed = findInstalled(PLACES);
  if (installed) yield { path: installed, env: {} };
  else if (!runsBundledBuild()) {
    const cure = 'Install Google Chrome, Chromium or Microsoft Edge, or name its executable with --chrome-path.';
    throw new CheckCssError('browser-missing', `No Chrome was found. ${cure}`);
  }
}
