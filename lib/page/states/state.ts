// A state that a page can be put in, as plain data.
import type { Media } from '../../css/states/media.ts';
import type { Toggle } from '../../css/states/toggle.ts';

export interface Setting {
  /** Among the page's frames. */
  frameIndex: number;
  /** Its number in that frame, from `numberElements`. */
  element: number;
  toggle: Toggle;
  isOn: boolean;
}

export interface PageState {
  /** Such as `.open and hover, 480px wide`. Empty for the page as it is. */
  label: string;
  media: Media;
  /** What differs from the page as it is. A hovered element's ancestors are listed too. */
  settings: Setting[];
}

export const AT_REST: PageState = { label: '', media: {}, settings: [] };
