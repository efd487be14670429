// What `--static` cannot do, and what its report says of that.
import type { Notice } from '../results/notice.ts';
import type { PageSettings } from './page-settings.ts';
import type { Finding } from '../results/verdict.ts';

/** A script may add what the served HTML lacks. */
export const NOT_IN_SERVED_HTML: Finding = { status: 'unknown', reason: 'static', count: 0 };

export const STATIC_WARNING: Notice = {
  code: 'static',
  message:
    'Counted in the served HTML (--static). Scripts did not run, frames were left out, and hidden matches are not told apart.',
};

/** Why the other settings of a request rule `--static` out, if they do. */
export function staticConflict(
  settings: Pick<PageSettings, 'static' | 'steps' | 'waitFor' | 'selectors'> & {
    recordings?: string[];
    packedRecording?: unknown;
  },
): string | undefined {
  if (!settings.static) return undefined;
  const needLoading = [
    ...(settings.steps.length > 0 ? ['steps'] : []),
    ...(settings.waitFor === undefined ? [] : ['--wait-for']),
    ...(settings.recordings?.length || settings.packedRecording ? ['--recording'] : []),
  ];
  if (needLoading.length > 0) {
    return `--static loads no page, so it cannot be used with ${needLoading.join(' or ')}. Leave out one or the other.`;
  }
  return settings.selectors.length === 0
    ? '--static counts selectors. Name them with -s, or leave out --static to audit whole stylesheets.'
    : undefined;
}
