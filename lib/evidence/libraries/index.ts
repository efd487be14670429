// The libraries that we know. To add one, write its file and list it here.
import { alpine } from './alpine.ts';
import { angular } from './angular.ts';
import { htmx } from './htmx.ts';
import { jquery } from './jquery.ts';
import type { Library } from './library.ts';
import { react } from './react.ts';
import { turbo } from './turbo.ts';
import { vite } from './vite.ts';
import { vue } from './vue.ts';
import { webpack } from './webpack.ts';

export const LIBRARIES: Library[] = [alpine, angular, htmx, jquery, react, turbo, vite, vue, webpack];

/** The first answer that any library gives. */
export function askLibraries<Answer>(ask: (library: Library) => Answer | undefined | false): Answer | undefined {
  for (const library of LIBRARIES) {
    const answer = ask(library);
    if (answer) return answer;
  }
  return undefined;
}
