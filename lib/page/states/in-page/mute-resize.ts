const stopEvent = (event: Event): void => event.stopImmediatePropagation();

/** A page that heard of the widths that we try would close the menu that its next step needs. */
export function muteResize(isMuted: boolean): void {
  (isMuted ? addEventListener : removeEventListener)('resize', stopEvent, true);
}
