import { CheckCssError, messageOf } from '../../contracts/errors.ts';

/** Turns what a browser printed as it failed to start into its cause and cure. */
export function explainLaunchFailure(browser: string, thrown: unknown, printed = ''): CheckCssError {
  if (thrown instanceof CheckCssError) return thrown;
  const text = `${printed}\n${messageOf(thrown)}`.trim();
  const library = /(\S+\.so[.\d]*): cannot open shared object/.exec(text)?.[1];
  if (library) {
    const cure = /nss|nspr/.test(library)
      ? 'Install it: `apt-get install libnss3` on Debian and Ubuntu, `dnf install nss` on Fedora.'
      : `Install the package that holds it (\`apt-file search ${library}\` or \`dnf provides '*/${library}'\` finds it).`;
    return new CheckCssError('library-missing', `${browser} needs the system library ${library}. ${cure}`);
  }
  if (/No usable sandbox|sandbox helper|new namespace|--no-sandbox|zygote_host_impl_linux/i.test(text)) {
    return new CheckCssError(
      'sandbox-unavailable',
      `This system does not let ${browser} start its sandbox, as is usual in containers and on Ubuntu 24.04. ` +
        'If you trust the pages that you audit, pass --no-sandbox.',
    );
  }
  return new CheckCssError('browser-unusable', `${browser} did not start: ${text.slice(0, 600)}`, { cause: thrown });
}
