// WordPress makes markup of a comment such as `<!-- wp:post-title {"fontSize":"large"} /-->`.
import type { FactWriter } from '../facts.ts';
import { ANY } from '../pattern.ts';
import { kebabCase } from '../text/words.ts';
import { noteNames } from './names.ts';

const BLOCK = /<!--\s+wp:(?:core\/)?([a-z][\w/-]{0,100})((?:(?!<!--|-->)[^]){0,5000})/g;
const SETTING = /"(\w{1,40})\\?"\s*:\s*\\?"([^"\\]{1,500})/g;

/** The classes of a block's setting, with `*` for its value. */
const CLASSES_BY_SETTING = new Map([
  ['className', '*'],
  ['fontSize', 'has-*-font-size'],
  ['fontFamily', 'has-*-font-family'],
  ['textColor', 'has-*-color has-text-color'],
  ['backgroundColor', 'has-*-background-color has-background'],
  ['overlayColor', 'has-*-background-color has-background-dim'],
  ['borderColor', 'has-*-border-color has-border-color'],
  ['gradient', 'has-*-gradient-background has-background'],
  ['align', 'align* has-text-align-*'],
  ['textAlign', 'has-text-align-*'],
  ['type', 'is-layout-*'],
  ['justifyContent', 'is-content-justification-* items-justified-*'],
  ['orientation', 'is-*'],
  ['verticalAlignment', 'is-vertically-aligned-* are-vertically-aligned-*'],
  ['sizeSlug', 'size-*'],
]);

export function noteBlocks(writer: FactWriter, text: string): void {
  for (const { 1: name = '', 2: settings = '', index } of text.matchAll(BLOCK)) {
    const block = `wp-block-${name.replace('/', '-')}`;
    writer.name('class', block, index);
    for (const joint of ['-', '__']) writer.pattern('class', [block + joint, ANY], 'pattern', index);
    for (const [, key = '', value = ''] of settings.matchAll(SETTING)) {
      if (key === 'anchor') writer.name('id', value, index);
      if (key === 'tagName') writer.name('tag', value, index);
      const classes = CLASSES_BY_SETTING.get(key)?.replaceAll('*', () =>
        key === 'className' ? value : kebabCase(value),
      );
      if (classes) noteNames(writer.atIndex(index), 'class', { text: classes, offset: 0 }, 'class');
    }
  }
}
