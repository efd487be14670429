import type { Scalar, TokenSink } from './tokens.ts';

/** Passes tokens on without the brackets of outermost arrays, so that their items become a sequence. */
export class ItemUnwrapper implements TokenSink {
  readonly #sink: TokenSink;
  /** Counts the containers that were passed on. */
  #depth = 0;
  #isInArray = false;

  constructor(sink: TokenSink) {
    this.#sink = sink;
  }

  startObject(): void {
    this.#depth++;
    this.#sink.startObject();
  }

  key(name: string): void {
    this.#sink.key(name);
  }

  endObject(): void {
    this.#depth--;
    this.#sink.endObject();
  }

  startArray(): void {
    if (this.#depth === 0 && !this.#isInArray) return void (this.#isInArray = true);
    this.#depth++;
    this.#sink.startArray();
  }

  endArray(): void {
    if (this.#depth === 0) return void (this.#isInArray = false);
    this.#depth--;
    this.#sink.endArray();
  }

  scalar(value: Scalar): void {
    this.#sink.scalar(value);
  }
}

/** Counts the top-level values, and passes the tokens on if it was given a sink. */
export class TopLevelCounter implements TokenSink {
  /** Counts a value from its first token. */
  valueCount = 0;
  startsWithArray = false;
  readonly #sink: TokenSink | undefined;
  readonly #onSecondValue: (() => void) | undefined;
  #depth = 0;

  constructor(sink?: TokenSink, onSecondValue?: () => void) {
    this.#sink = sink;
    this.#onSecondValue = onSecondValue;
  }

  startObject(): void {
    if (this.#depth++ === 0) this.#startValue();
    this.#sink?.startObject();
  }

  key(name: string): void {
    this.#sink?.key(name);
  }

  endObject(): void {
    this.#depth--;
    this.#sink?.endObject();
  }

  startArray(): void {
    this.startsWithArray ||= this.valueCount === 0;
    if (this.#depth++ === 0) this.#startValue();
    this.#sink?.startArray();
  }

  endArray(): void {
    this.#depth--;
    this.#sink?.endArray();
  }

  scalar(value: Scalar): void {
    if (this.#depth === 0) this.#startValue();
    this.#sink?.scalar(value);
  }

  #startValue(): void {
    if (++this.valueCount === 2) this.#onSecondValue?.();
  }
}
