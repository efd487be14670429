// How reports name a test. Titles are often built from a test's data, which may be a login.
import path from 'node:path';
import type { TestInfo } from '@playwright/test';
import { withSlashes } from '../../discover/file-paths.ts';
import { createMask } from '../../secrets/mask.ts';
import { MASKED } from '../../urls/url-tokens.ts';
import { looksLikeToken, maskAddresses } from '../secrets/addresses.ts';

const SECRET_VARIABLE = /pass|secret|token|credential|_pwd?$|(^|_|api)key$/i;
const MIN_SECRET_LENGTH = 6;
const MIN_TOKEN_LENGTH = 16;

/** @example testNameOf(info, '/shop'); // 'e2e/cart.spec.ts:12 › a full cart › shows the total' */
export function testNameOf({ file, line, titlePath }: TestInfo, projectFolder: string): string {
  const place = `${withSlashes(path.relative(projectFolder, file))}:${line}`;
  return [place, ...titlePath.slice(1)].join(' › ');
}

export function maskTestName(name: string, environment: NodeJS.ProcessEnv): string {
  const secrets = Object.entries(environment).flatMap(([variable, value = '']) =>
    SECRET_VARIABLE.test(variable) && value.length >= MIN_SECRET_LENGTH ? [value] : [],
  );
  return maskAddresses(createMask(secrets).apply(name))
    .replace(/((?:password|secret|token|key)["']?\s*[=:]\s*)\S+/gi, `$1${MASKED}`)
    .replace(/[\w+=-]+/g, (word) => (/\d/.test(word) && looksLikeToken(word, MIN_TOKEN_LENGTH) ? MASKED : word));
}
