// Numbers as people read them. Free of imports, so the HTML report bundles it.

/** By hand, since the first use of `Intl` costs a command some 15 ms. */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** `1 page`, `1,200 pages`, `2 classes`. */
export function countOf(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : /(s|ch)$/.test(noun) ? 'es' : 's'}`;
}

/** A kilobyte is 1,000 bytes. */
export function formatBytes(bytes: number): string {
  if (Math.abs(bytes) < 1000) return `${bytes} B`;
  return Math.abs(bytes) < 999_950 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

/** A whole percentage that says 0% only of nothing and 100% only of everything. */
export function formatShare(part: number, whole: number): string {
  if (part === 0 || whole === 0) return '0%';
  const percent = Math.round((100 * part) / whole);
  if (percent === 0) return '<1%';
  return percent === 100 && part < whole ? '>99%' : `${percent}%`;
}

/** `63% of 163.2 kB`. A share stands with its whole, since a reader takes any other size nearby for that. */
export function formatShareOf(partBytes: number, wholeBytes: number): string {
  return `${formatShare(partBytes, wholeBytes)} of ${formatBytes(wholeBytes)}`;
}
