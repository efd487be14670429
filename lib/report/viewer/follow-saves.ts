// A report of `--watch` loads itself again after each save. A page from a file may read no other file, but it can
// measure a picture, so the watch keeps one whose width differs each time.
import { blockIds } from '../formats/html/blocks.ts';
import { unpack } from './unpack.ts';

const ASK_EVERY_MS = 1000;

async function signalWidth(path: string): Promise<number | undefined> {
  const picture = new Image();
  picture.src = `${path}?${Date.now()}`;
  await new Promise((resolve) => (picture.onload = picture.onerror = resolve));
  return picture.naturalWidth || undefined;
}

export async function followSaves(): Promise<void> {
  const path = await unpack(blockIds.saveSignal);
  if (typeof path !== 'string') return;
  const first = await signalWidth(path);
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, ASK_EVERY_MS));
    const width = document.hidden ? undefined : await signalWidth(path);
    if (width !== undefined && width !== first) return location.reload();
  }
}
