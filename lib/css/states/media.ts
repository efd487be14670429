// A medium that a page can be shown in.

/** What differs from the audit's own media. */
export interface Media {
  width?: number;
  height?: number;
  type?: 'print';
  /** Such as `prefers-color-scheme: dark`. */
  features?: Record<string, string>;
  /** Device pixels for each CSS pixel. */
  resolution?: number;
  /** A finger instead of a mouse. */
  isTouch?: boolean;
  /** The size that every container is given. */
  containerWidth?: number;
  containerHeight?: number;
  /** The size that every iframe is given. */
  frameWidth?: number;
  frameHeight?: number;
}

/** The audit's own media. */
export interface BaseMedia {
  width: number;
  height: number;
  colorScheme: string;
}

/** Such as `480px wide, print, dark`. Empty for the audit's own media. */
export function spellMedia(media: Media): string {
  const { width, height, type, features = {}, resolution, isTouch, containerWidth, containerHeight } = media;
  const settings = Object.entries(features).map(([name, value]) =>
    name === 'prefers-color-scheme' ? value : `${name}: ${value}`,
  );
  return [
    width && `${width}px wide`,
    height && `${height}px high`,
    media.frameWidth && `frames ${media.frameWidth}px wide`,
    media.frameHeight && `frames ${media.frameHeight}px high`,
    containerWidth && `containers ${containerWidth}px wide`,
    containerHeight && `containers ${containerHeight}px high`,
    type,
    isTouch && 'touch',
    resolution && `${resolution}x`,
    ...settings.sort(),
  ]
    .filter(Boolean)
    .join(', ');
}
