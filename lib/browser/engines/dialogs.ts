// How every engine answers `alert()`, `confirm()`, `prompt()` and the question on leaving a page.

/** Dialogs are dismissed, since agreeing to a `confirm()` could delete something. Refusing to leave would stall. */
export function acceptsDialog(type: string): boolean {
  return type === 'beforeunload';
}

/** The same for WebDriver, which answers by itself and always agrees to leave a page. */
export const WEBDRIVER_PROMPT_BEHAVIOR = 'dismiss';
