/** Goes to a blank page of the same origin, and takes the window's name along after the page's last word on it. */
export function leave(): void {
  const forgetName = (): void => void (window.name = '');
  for (const type of ['pagehide', 'visibilitychange', 'unload']) addEventListener(type, forgetName);
  forgetName();
  location.replace('about:blank');
}
