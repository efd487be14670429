// Learns where a page's files are, and where they are not.
//
// A line is one way to turn a kind of path into an address, such as "the `.md` paths below `api/`, from the script's
// folder". If the first few guesses along it lead nowhere, the others will not either.
import type { Wanted } from './wanted.ts';

/**
 * @limit evidence Guessed URLs that miss: {MAX_MISSES} in a folder, and one once {MAX_MISSES_FROM_BASE} have missed
 * from that base.
 */
const MAX_MISSES = 10;
/** After so many misses from one base, each further folder gets one try there. */
const MAX_MISSES_FROM_BASE = 20;

interface Tally {
  missCount: number;
  hasHit: boolean;
}

const isSpent = ({ hasHit, missCount }: Tally, maxMisses: number): boolean => !hasHit && missCount >= maxMisses;

export class GuessLines {
  readonly #tallies = new Map<string, Tally>();

  noteFound(wanted: Wanted, url: string): void {
    for (const tally of this.#talliesOf(wanted, url)) tally.hasHit = true;
  }

  noteMissing(wanted: Wanted, url: string): void {
    for (const tally of this.#talliesOf(wanted, url)) tally.missCount++;
  }

  /** Whether the answer to this one could spare us others of its family. */
  isOnTrial(wanted: Wanted): boolean {
    return wanted.basis !== 'loaded' && !wanted.urls.some((url) => this.#talliesOf(wanted, url)[1].hasHit);
  }

  /** The addresses that are still worth a try. A file that is plainly loaded is looked for everywhere. */
  urlsToTry(wanted: Wanted): string[] {
    const isDead = (url: string): boolean => {
      const [ofBase, ofLine] = this.#talliesOf(wanted, url);
      return isSpent(ofLine, isSpent(ofBase, MAX_MISSES_FROM_BASE) ? 1 : MAX_MISSES);
    };
    const alive = wanted.urls.filter((url) => !isDead(url));
    return wanted.basis === 'loaded' ? [...alive, ...wanted.urls.filter(isDead)] : alive;
  }

  /** `api/b.md` at `https://a.test/js/api/b.md` has the base `https://a.test/js`, and the top folder `api`. */
  #talliesOf({ family, path }: Wanted, url: string): [ofBase: Tally, ofLine: Tally] {
    const parts = path.replace(/^(https?:\/\/[^/]*)?[./]*\/|\?.*/gs, '').split('/');
    const base = `${family} ${url.replace(/\?.*/s, '').split('/').slice(0, -parts.length).join('/')}`;
    return [this.#tally(base), this.#tally(`${base} ${parts.length > 1 ? parts[0] : ''}`)];
  }

  #tally(key: string): Tally {
    const tally = this.#tallies.get(key) ?? { missCount: 0, hasHit: false };
    this.#tallies.set(key, tally);
    return tally;
  }
}
