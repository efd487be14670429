// Learns where a page's files are, and where they are not.
//
// A line is one way to turn a kind of path into an address, such as "the `.md` paths below `api/`, from the script's
// folder". If the first few guesses along it lead nowhere, the others will not either.
import type { Wanted } from './wanted.ts';

const MAX_MISSES = 10;

/** What the address has before the path: `https://a.test/js/` for `api/b.md` and `https://a.test/js/api/b.md`. */
function lineOf({ family, path }: Wanted, url: string): string {
  const depth = path.replace(/^(https?:\/\/[^/]*)?[./]*\/|\?.*/gs, '').split('/').length;
  return `${family} ${url.replace(/\?.*/s, '').split('/').slice(0, -depth).join('/')}`;
}

export class GuessLines {
  readonly #answered = new Set<string>();
  readonly #missCounts = new Map<string, number>();

  noteFound(wanted: Wanted, url: string): void {
    this.#answered.add(lineOf(wanted, url));
  }

  noteMissing(wanted: Wanted, url: string): void {
    const line = lineOf(wanted, url);
    this.#missCounts.set(line, (this.#missCounts.get(line) ?? 0) + 1);
  }

  /** The addresses that are still worth a try. A file that is plainly loaded is looked for everywhere. */
  urlsToTry(wanted: Wanted): string[] {
    const isDead = (url: string): boolean => {
      const line = lineOf(wanted, url);
      return !this.#answered.has(line) && (this.#missCounts.get(line) ?? 0) >= MAX_MISSES;
    };
    const alive = wanted.urls.filter((url) => !isDead(url));
    return wanted.basis === 'loaded' ? [...alive, ...wanted.urls.filter(isDead)] : alive;
  }
}
