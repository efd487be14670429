// A window size as people write it. Free of imports, so that help can use it.

/** Without flags, since JSON Schema has none. */
export const WRITTEN_VIEWPORT = /^\s*(\d+)\s*[xX×]\s*(\d+)\s*$/;

export function spellViewport({ width, height }: { width: number; height: number }): string {
  return `${width}x${height}`;
}
