/** Goes to a blank page of the same origin, and clears `window.name` even if the page sets it while leaving. */
export function leave(): void {
  const forgetName = (): void => void (window.name = '');
  for (const type of ['pagehide', 'visibilitychange', 'unload']) addEventListener(type, forgetName);
  forgetName();
  location.replace('about:blank');
}
