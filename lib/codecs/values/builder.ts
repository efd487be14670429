import type { Scalar, TokenSink } from '../tokens.ts';
import { type FieldOptions, OMIT } from './fields.ts';

export interface BuildOptions extends FieldOptions {
  /** Chooses what an array becomes, by its field's name. The name is undefined outside a field. */
  arrayFn?: (key: string | undefined) => 'array' | 'set';
}

type Container = unknown[] | Record<string, unknown>;

/** Turns tokens into values. */
export class ValueBuilder implements TokenSink {
  /** The outermost values that are complete. */
  readonly values: unknown[] = [];
  readonly #options: BuildOptions;
  readonly #containers: Container[] = [];
  readonly #keys: string[] = [];
  #container: Container = this.values;
  #key = '';

  constructor({ keyFn, valueFn, arrayFn }: BuildOptions) {
    this.#options = { keyFn, valueFn, arrayFn };
  }

  startObject(): void {
    this.#open({});
  }

  key(name: string): void {
    this.#key = this.#options.keyFn ? this.#options.keyFn(name) : name;
  }

  endObject(): void {
    this.#add(this.#close());
  }

  startArray(): void {
    this.#open([]);
  }

  endArray(): void {
    const items = this.#close() as unknown[];
    const kind = this.#options.arrayFn?.(Array.isArray(this.#container) ? undefined : this.#key);
    this.#add(kind === 'set' ? new Set(items) : items);
  }

  scalar(value: Scalar): void {
    this.#add(value);
  }

  #open(container: Container): void {
    this.#containers.push(this.#container);
    this.#keys.push(this.#key);
    this.#container = container;
  }

  #close(): Container {
    const finished = this.#container;
    this.#container = this.#containers.pop() ?? this.values;
    this.#key = this.#keys.pop() ?? '';
    return finished;
  }

  #add(read: unknown): void {
    const container = this.#container;
    if (Array.isArray(container)) return void container.push(read);
    const key = this.#key;
    const value = this.#options.valueFn ? this.#options.valueFn(key, read) : read;
    if (value === OMIT) return;
    // Assigning to `__proto__` would replace the object's prototype.
    if (key !== '__proto__') container[key] = value;
    else Object.defineProperty(container, key, { value, enumerable: true, writable: true, configurable: true });
  }
}
