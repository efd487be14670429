import { onTestFinished } from 'vitest';

/** Makes `process.platform` name another system until the current test ends. */
export function pretendPlatform(platform: NodeJS.Platform): void {
  const own = process.platform;
  Object.defineProperty(process, 'platform', { value: platform });
  onTestFinished(() => void Object.defineProperty(process, 'platform', { value: own }));
}
