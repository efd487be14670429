// A page's screenshots with the old and the new CSS: side by side, or over each other with a slider.
import type { VNode } from 'preact';
import type { Outlines, StoredChange } from '../../contracts/results/change.ts';
import { useRemembered, useRememberedScroll } from './memory.ts';
import { pictureUrl, UnlessMissing } from './screenshot.tsx';

type Pair = StoredChange['screenshots'][number];

/** The outline stands off from the element, so that it does not cover a changed border. */
const OUTSET_PIXELS = 4;
const MIN_SIDE_BY_SIDE_PIXELS = 600;
/** The slider's own step is as fine as a drag needs. */
const KEY_PERCENTS: Record<string, number> = { ArrowLeft: -5, ArrowDown: -5, ArrowRight: 5, ArrowUp: 5 };

function Side({
  path,
  outlines,
  label,
  isOutlined,
}: {
  path: string;
  outlines: Outlines;
  label: string;
  isOutlined: boolean;
}): VNode {
  const { width, height, boxes } = outlines;
  const rectangles = (): VNode[] =>
    (isOutlined ? boxes : []).map(([x, y, boxWidth, boxHeight]) => (
      <rect
        x={x - OUTSET_PIXELS}
        y={y - OUTSET_PIXELS}
        width={boxWidth + 2 * OUTSET_PIXELS}
        height={boxHeight + 2 * OUTSET_PIXELS}
        rx="4"
      />
    ));
  const draw = (onError: () => void): VNode => (
    <svg class="picture" role="img" aria-label={label} viewBox={`0 0 ${width} ${height}`} style={{ maxWidth: width }}>
      <image href={pictureUrl(path)} width={width} height={height} onError={onError} />
      <g class="halos">{rectangles()}</g>
      <g class="outlines">{rectangles()}</g>
    </svg>
  );
  return <UnlessMissing path={path} draw={draw} />;
}

function Choice({
  options,
  chosen,
  onChoose,
  label,
}: {
  options: string[];
  chosen: number;
  onChoose: (index: number) => void;
  label: string;
}): VNode {
  return (
    <div class="segments" role="group" aria-label={label}>
      {options.map((option, index) => (
        <button aria-pressed={index === chosen} onClick={() => onChoose(index)}>
          {option}
        </button>
      ))}
    </div>
  );
}

function Slider({ name, sides, width }: { name: string; sides: VNode[]; width: number }): VNode {
  const [percent, setPercent] = useRemembered(`${name} split`, 50);
  return (
    <div class="slider" style={{ maxWidth: width, '--split': `${percent}%` }}>
      <p aria-hidden="true">
        <b>Before</b>
        <b>After</b>
      </p>
      <div>
        {sides}
        <input
          type="range"
          aria-label="Where before ends and after begins"
          step="0.2"
          value={percent}
          onInput={({ currentTarget }) => setPercent(currentTarget.valueAsNumber)}
          onKeyDown={(event) => {
            const move = KEY_PERCENTS[event.key];
            // With Alt or Command an arrow is Back or Forward.
            if (!move || event.altKey || event.metaKey) return;
            event.preventDefault();
            setPercent(Math.max(0, Math.min(percent + move, 100)));
          }}
        />
      </div>
    </div>
  );
}

/** The name tells it from the others of its view. */
export function BeforeAfter({ name, pairs }: { name: string; pairs: Pair[] }): VNode {
  const [state, setState] = useRemembered<string | undefined>(`${name} state`, undefined);
  const [hasSlider, setHasSlider] = useRemembered(`${name} slider`, innerWidth < MIN_SIDE_BY_SIDE_PIXELS);
  const [isOutlined, setIsOutlined] = useRemembered(`${name} outlines`, true);
  const scrolling = useRememberedScroll<HTMLDivElement>(`${name} stage`);
  const chosen = Math.max(
    pairs.findIndex((pair) => pair.state === state),
    0,
  );
  const pair = pairs[chosen];
  if (!pair) return <p class="note">This run has no screenshots.</p>;
  const sides = [
    <Side path={pair.before} outlines={pair.outlines[0]} label="Before" isOutlined={isOutlined} />,
    <Side path={pair.after} outlines={pair.outlines[1]} label="After" isOutlined={isOutlined} />,
  ];
  return (
    <div class="before-after">
      <div class="controls">
        <Choice
          label="State"
          options={pairs.map((each) => each.state ?? 'as loaded')}
          chosen={chosen}
          onChoose={(index) => setState(pairs[index]?.state)}
        />
        <label>
          <input type="checkbox" checked={isOutlined} onChange={() => setIsOutlined(!isOutlined)} /> Outlines
        </label>
        <Choice
          label="Layout"
          options={['Side by side', 'Slider']}
          chosen={Number(hasSlider)}
          onChoose={(index) => setHasSlider(index === 1)}
        />
      </div>
      <div class="stage" tabIndex={0} role="group" aria-label="Screenshots" {...scrolling}>
        {hasSlider ? (
          <Slider name={name} sides={sides} width={pair.outlines[0].width} />
        ) : (
          <>
            <b aria-hidden="true">Before</b>
            <b aria-hidden="true">After</b>
            {sides}
          </>
        )}
      </div>
    </div>
  );
}
