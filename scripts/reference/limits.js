// The limits, from the `@limit TOPIC Text with {CONSTANTS}.` tags in the source. See CONTRIBUTING.md.
import { formatCount } from '../../lib/text/figures.ts';
import { bullets, section } from './markdown.js';
import { constantIn, readSource, sourceFiles } from './source.js';

const TOPICS = {
  finding: 'Finding pages',
  pages: 'Loading pages',
  css: 'Stylesheets',
  evidence: 'Scripts and sources',
  counting: 'Counting and explaining',
  changes: 'Swaps and comparisons',
  recording: 'Recordings',
  reports: 'Reports',
  pruning: 'Pruning',
  service: 'The service',
  aws: 'AWS',
  other: 'Config file, codecs and shell',
};

const SIZES = { MB: 1e6, kB: 1e3, GiB: 2 ** 30, MiB: 2 ** 20, KiB: 2 ** 10, bytes: 1 };
const DURATIONS = { minutes: 60_000, s: 1000, ms: 1 };

/** In the first unit that needs no rounding. */
function inUnits(value, units) {
  const [unit, size] = Object.entries(units).find(([, each]) => value % each === 0);
  return `${formatCount(value / size)} ${value === size && unit === 'minutes' ? 'minute' : unit}`;
}

/** A constant's name, or its key's, ends in its unit. */
function figureOf(name, value) {
  if (/(_MS|Ms)$/.test(name)) return inUnits(value, DURATIONS);
  if (/(_SECONDS|Seconds)$/.test(name)) return inUnits(value * 1000, DURATIONS);
  if (/(_BYTES|Bytes)$/.test(name)) return inUnits(value, SIZES);
  return name.endsWith('_SHARE') ? `${Math.round(value * 100)}%` : formatCount(value);
}

/** A tag ends with its comment, or at the next tag. `valueOf` gives the constants of the same file. */
export function limitsIn(source, valueOf) {
  return [...source.matchAll(/@limit (\S+) (.*?)(?=\*\/|\* @)/gs)].map(([, topic, written]) => {
    const text = written.replace(/\s*\n \*?/g, '').trim();
    const refuse = (problem) => {
      throw new Error(`"@limit ${topic} ${text}" ${problem}.`);
    };
    if (!Object.hasOwn(TOPICS, topic)) refuse(`must start with one of ${Object.keys(TOPICS).join(', ')}`);
    if (/\d/.test(text) || !text.includes('{')) refuse('must name each figure by its constant, as in {MAX_LINKS}');
    const line = text.replace(/\{(\w+)(?:\.(\w+))?\}/g, (_, name, key) => {
      const value = key ? valueOf(name)[key] : valueOf(name);
      return Number.isFinite(value) ? figureOf(key ?? name, value) : refuse(`names ${key ?? name}, which is no number`);
    });
    return { topic, line };
  });
}

/** Lines are sorted by their text, so that moving code changes nothing here. */
export function limitSections() {
  const limits = sourceFiles().flatMap((file) => limitsIn(readSource(file), (name) => constantIn(file, name)));
  const { compare } = new Intl.Collator('en');
  const sortKey = (line) => line.replace(/^(\W+|The |A )/, '');
  return Object.entries(TOPICS).map(([topic, heading]) => {
    const lines = limits.filter((limit) => limit.topic === topic).map(({ line }) => line);
    return section(heading, bullets(lines.sort((a, b) => compare(sortKey(a), sortKey(b)))));
  });
}
