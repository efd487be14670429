// What gathering returns: a value with its gaps and warnings. A lost gap is a wrong answer, so the value is sealed, and
// the way to use it is one that passes its notices on:
//
//     gathering(async (notes) => {
//       const frames = await notes.take(surveyFrames(page));     // its notices are now ours
//       if (frames.length > MAX_FRAMES) notes.gap({ code: 'limit-exceeded', message });
//       return frames;
//     });
import type { Notice } from '../../contracts/results/notice.ts';

export interface Notices {
  /** What a visitor gets and we could not read. */
  gaps: Notice[];
  warnings: Notice[];
}

export class Gathered<Value> {
  readonly #opened: { value: Value } & Notices;

  constructor(value: Value, { gaps = [], warnings = [] }: Partial<Notices> = {}) {
    this.#opened = { value, gaps, warnings };
  }

  /** For the end of the way, where the notices go into a result. Gatherers use `Notes.take`. */
  open(): { value: Value } & Notices {
    return this.#opened;
  }
}

/** The notices of one gatherer. They do not leave its file. */
export interface Notes {
  take<Value>(part: Gathered<Value> | Promise<Gathered<Value>>): Promise<Value>;
  add(notices: Partial<Notices>): void;
  gap(notice: Notice): void;
  warn(notice: Notice): void;
}

export async function gathering<Value>(work: (notes: Notes) => Promise<Value>): Promise<Gathered<Value>> {
  const all: Notices = { gaps: [], warnings: [] };
  let hasReturned = false;
  function add({ gaps = [], warnings = [] }: Partial<Notices>): void {
    if (hasReturned) throw new Error('A gatherer returned before one of its parts.');
    for (const gap of gaps) all.gaps.push(gap);
    for (const warning of warnings) all.warnings.push(warning);
  }
  const value = await work({
    add,
    gap: (notice) => add({ gaps: [notice] }),
    warn: (notice) => add({ warnings: [notice] }),
    async take(part) {
      const opened = (await part).open();
      add(opened);
      return opened.value;
    },
  });
  hasReturned = true;
  return new Gathered(value, all);
}
