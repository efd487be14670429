import { setFlagsFromString } from 'node:v8';

/**
 * An audit runs much code, and little of it for long. V8's top compiler, and inlining in the one below, then take a
 * quarter of Node's processor time and win none of it back, even on a bundle of 2.6 MB. The flags and that finding hold
 * for V8 13, which is Node 24's. Older versions have no compiler below the top one.
 */
export function turnOffTopCompiler(): void {
  if (process.versions.v8.startsWith('13.')) setFlagsFromString('--no-turbofan --no-maglev-inlining');
}
