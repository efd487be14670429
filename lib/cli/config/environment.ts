import { type Problem, fieldName, quoted } from '../../contracts/input-problems.ts';

/** `${NAME}`, `${NAME:-fallback}`, or `$${` for the text `${`. */
const REFERENCE = /\$\$\{|\$\{([a-z_]\w*)(?::-([^}]*))?\}/gi;

export interface Expansion {
  value: unknown;
  /** The references to variables that are not set. */
  problems: Problem[];
  /** Replaces each variable's value in a message with its reference, since the value may be a secret. */
  hideValues(message: string): string;
}

/** Fills in the references to environment variables in every text of a config file. */
export function expandReferences(config: unknown, environment: NodeJS.ProcessEnv): Expansion {
  const problems: Problem[] = [];
  const writtenAs = new Map<string, string>();

  function expand(value: unknown, path: PropertyKey[]): unknown {
    if (Array.isArray(value)) return value.map((item, index) => expand(item, [...path, index]));
    if (value instanceof Object) {
      return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, expand(item, [...path, key])]));
    }
    if (typeof value !== 'string') return value;
    const text = value.replace(REFERENCE, (reference, name?: string, fallback?: string) => {
      if (name === undefined) return '${';
      // CI systems give an empty variable for a secret that they withhold.
      const filled = (Object.hasOwn(environment, name) && environment[name]) || fallback;
      if (filled !== undefined) return filled;
      problems.push({ field: fieldName(path), message: `the environment variable ${name} is not set, or is empty` });
      return reference;
    });
    if (text !== value) writtenAs.set(quoted(text), quoted(value)).set(`"${text}"`, quoted(value));
    return text;
  }

  return {
    value: expand(config, []),
    problems,
    hideValues: (message) =>
      [...writtenAs].reduce((text, [shown, written]) => text.replaceAll(shown, () => written), message),
  };
}
