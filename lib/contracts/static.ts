// What `--static` cannot do, and what its report says of that.
import { CheckCssError } from './errors.ts';
import type { Notice } from './notice.ts';
import type { PageSettings } from './page-settings.ts';
import type { Finding } from './verdict.ts';

/** A script may add what the served HTML lacks. */
export const NOT_IN_SERVED_HTML: Finding = { status: 'unknown', reason: 'static', count: 0 };

export const STATIC_WARNING: Notice = {
  code: 'static',
  message:
    'Counted in the served HTML (--static). Scripts did not run, frames were left out, and hidden matches are not told apart.',
};

/** Throws if `--static` comes with settings that need a loaded page. */
export function checkStatic(settings: PageSettings): void {
  if (!settings.static) return;
  const refuse = (message: string): never => {
    throw new CheckCssError('invalid-request', message);
  };
  const needLoading = [
    ...(settings.steps.length > 0 ? ['steps'] : []),
    ...(settings.waitFor === undefined ? [] : ['--wait-for']),
  ];
  if (needLoading.length > 0) {
    refuse(
      `--static loads no page, so it cannot be used with ${needLoading.join(' or ')}. Leave out one or the other.`,
    );
  }
  if (settings.selectors.length === 0) {
    refuse('--static counts selectors. Name them with -s, or leave out --static to audit whole stylesheets.');
  }
}
