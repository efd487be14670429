/** The pause that a `Retry-After` header asks for, in seconds or with a date. Undefined if it is neither. */
export function retryAfterSeconds(header: string | null | undefined, nowMs = Date.now()): number | undefined {
  const text = header?.trim() ?? '';
  if (/^\d{1,15}(\.\d+)?$/.test(text)) return Number(text);
  // `Date.parse` finds a date in nearly anything, and reads HTTP's oldest form, which names no zone, as local time.
  if (!/\d\d:\d\d/.test(text)) return undefined;
  const dateMs = Date.parse(/:\d\d \d{4}$/.test(text) ? `${text} GMT` : text);
  return Number.isNaN(dateMs) ? undefined : Math.max(0, (dateMs - nowMs) / 1000);
}
