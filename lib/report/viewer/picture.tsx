// A page's clean screenshot with a class's boxes drawn over it.
import type { VNode } from 'preact';
import { useId } from 'preact/hooks';
import type { Box, ClassMap } from '../../contracts/results/page-result.ts';
import { pictureUrl, UnlessMissing } from './screenshot.tsx';

const THUMBNAIL_RATIO = 10 / 16;
const CLOSEST_ZOOM = 0.55;
const MARGIN_PIXELS = 48;

export function boxesOf(map: ClassMap | undefined, name: string | undefined): Box[] {
  return map?.boxes.find(([candidate]) => candidate === name)?.[1] ?? [];
}

/** The part of the page to show small: the topmost box and those that fit in with it. */
function closeUp(map: ClassMap, boxes: Box[]): Box {
  const top = Math.min(...boxes.map(([, y]) => y));
  const near = boxes.filter(([, y]) => y < top + map.width * THUMBNAIL_RATIO - 2 * MARGIN_PIXELS);
  if (near.length === 0) return [0, 0, map.width, map.width * THUMBNAIL_RATIO];
  const left = Math.min(...near.map(([x]) => x));
  const spanX = Math.max(...near.map(([x, , width]) => x + width)) - left;
  const spanY = Math.max(...near.map(([, y, , height]) => y + height)) - top;
  const wanted = Math.max(spanX + 2 * MARGIN_PIXELS, (spanY + 2 * MARGIN_PIXELS) / THUMBNAIL_RATIO);
  const width = Math.min(map.width, Math.max(wanted, map.width * CLOSEST_ZOOM));
  const height = width * THUMBNAIL_RATIO;
  const within = (start: number, max: number): number => Math.max(0, Math.min(start, max));
  const showsPageTop = top + spanY <= height || top < height / 4;
  const above = showsPageTop ? top : Math.max(MARGIN_PIXELS, (height - spanY) / 2);
  return [
    within(left - (width - spanX) / 2, map.width - width),
    within(top - above, map.height - height),
    width,
    height,
  ];
}

interface PictureProps {
  map: ClassMap;
  boxes: Box[];
  /** The element that was clicked. */
  clicked?: Box;
  label: string;
  small?: boolean;
  onPoint?: (x: number, y: number) => void;
}

const rectangleOf = ([x, y, width, height]: Box): VNode => <rect {...{ x, y, width, height }} rx="2" />;

export function Picture({ map, boxes, clicked, label, small, onPoint }: PictureProps): VNode {
  const maskId = useId();
  const page = { width: map.width, height: map.height };
  const rectangles = (): VNode[] => boxes.map(rectangleOf);
  const draw = (onError: () => void): VNode => (
    <svg
      class="picture"
      role="img"
      aria-label={label}
      viewBox={(small ? closeUp(map, boxes) : [0, 0, map.width, map.height]).join(' ')}
      onClick={({ currentTarget, clientX, clientY }) => {
        const { left, top, width } = currentTarget.getBoundingClientRect();
        onPoint?.(((clientX - left) * map.width) / width, ((clientY - top) * map.width) / width);
      }}
    >
      <image href={pictureUrl(map.screenshot)} {...page} onError={onError} />
      <mask id={maskId}>
        <rect {...page} fill="white" />
        {rectangles()}
      </mask>
      {boxes.length > 0 && <rect class="shade" {...page} mask={`url(#${maskId})`} />}
      <g class="halos">{rectangles()}</g>
      <g class="outlines">{rectangles()}</g>
      {clicked && <g class="clicked">{rectangleOf(clicked)}</g>}
    </svg>
  );
  return <UnlessMissing path={map.screenshot} draw={draw} />;
}
