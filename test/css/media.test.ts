// Which media are tried for a rule, at 1280 by 800 pixels.
import { expect, test } from 'vitest';
import { mediaChooser } from '../../lib/css/states/choose-media.ts';
import { spellMedia } from '../../lib/css/states/media.ts';

const choose = mediaChooser({ width: 1280, height: 800, colorScheme: 'light' });

test.each([
  ['@media (min-width: 48em)', [], ['']],
  ['@media (400px < width <= calc(40em - 1px))', [], ['639px wide']],
  ['@media (max-width: 767.98px)', [], ['767px wide']],
  ['@media not all and (min-width: 640px)', [], ['639px wide']],
  ['@media only screen and (orientation: portrait) and (min-width: 1000px)', [], ['1280px high']],
  ['@media (-webkit-min-device-pixel-ratio: 1.5), (min-resolution: 144dpi)', [], ['1.5x']],
  [
    '@media (not (hover)) and ((prefers-contrast) or (-ms-high-contrast: active))',
    [],
    ['touch, prefers-contrast: more'],
  ],
  ['@media (min-width: 500px) and (max-width: 400px)', [], []],
  ['@container card (inline-size > 30em)', [], ['containers 481px wide']],
  ['@media (min-width: 768px)', ['@media (min-width: 992px)'], ['991px wide']],
  ['@media all', ['@media (min-width: 768px)', '@media (max-width: 900px)'], ['', '767px wide']],
  ['@media (max-width: 700px)', ['@media screen and (max-width: 700px)'], ['700px wide, print']],
  ['@media all', ['@media (prefers-color-scheme: light)', '@media print'], ['dark']],
])('%s against %j', (wanted, rivals, expected) => {
  const media = choose(
    [wanted],
    rivals.map((rival) => [rival]),
  );
  expect(media!.map(spellMedia)).toEqual(expected);
});
