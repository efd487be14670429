// Reads what only the source's text has: comments, and constants that are not exported.
import { globSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { runInNewContext } from 'node:vm';

export const ROOT = path.join(import.meta.dirname, '../..');

export const readSource = (file) => readFileSync(path.join(ROOT, file), 'utf8');

export const sourceFiles = () => globSync('{lib,functions,infra}/**/*.{ts,tsx}', { cwd: ROOT }).sort();

/** The value of a top-level constant that is made of literals, arithmetic and other such constants. */
export function constantIn(file, name) {
  const source = readSource(file);
  const [, expression] = new RegExp(`^(?:export )?const ${name} =([^;]+);`, 'm').exec(source) ?? [];
  if (expression === undefined) {
    const [, from] = new RegExp(`^import {[^}]*\\b${name}\\b[^}]*} from '(\\..+)'`, 'm').exec(source) ?? [];
    if (from === undefined) throw new Error(`${file} has no constant ${name}.`);
    return constantIn(path.join(path.dirname(file), from), name);
  }
  const others = expression.replace(/\/\*.*?\*\//gs, '').match(/\b[A-Z][A-Z_]+\b/g) ?? [];
  return runInNewContext(
    `(${expression})`,
    Object.fromEntries(others.map((other) => [other, constantIn(file, other)])),
  );
}

/** The members of an object or a union type, each with the one-line comment above it. */
export function commentedMembers(file, name) {
  const [, body] = new RegExp(`(?:const|type) ${name} =(.*?);$`, 'ms').exec(readSource(file)) ?? [];
  if (body === undefined) throw new Error(`${file} declares no ${name}.`);
  const members = body.replace(/^ \{|\}.*$/g, '').matchAll(/(?:\/\*\* (.+) \*\/\s+)?(?:\| )?'?([\w-]+)'?(?::.*)?/g);
  return [...members].map(([, comment, member]) => {
    if (comment === undefined) throw new Error(`${member} in ${file} needs a one-line /** comment */ above it.`);
    return { member, comment };
  });
}
