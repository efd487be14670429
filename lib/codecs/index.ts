export function parseJson(input: string | Uint8Array): unknown {
  return JSON.parse(typeof input === 'string' ? input : new TextDecoder().decode(input));
}

export function writeJson(value: unknown, { pretty = false }: { pretty?: boolean } = {}): string {
  return JSON.stringify(value, null, pretty ? 2 : undefined);
}
