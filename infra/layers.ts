// What the browser needs is in layers, so that new code does not upload it again. Lambda unpacks them into /opt.
import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { type Function as LambdaFunction, LayerVersion } from 'aws-cdk-lib/aws-lambda';
import type { Construct } from 'constructs';
import { lambdaCode } from './lambda-code.ts';

/** Chromium comes from the installed package. */
export function addChromium(scope: Construct, auditPage: LambdaFunction): void {
  const archives = path.join(createRequire(import.meta.url).resolve('@sparticuz/chromium'), '../../bin');
  const names = readdirSync(archives).filter((name) => !name.startsWith('swiftshader'));
  const code = lambdaCode(
    scope,
    'chromium',
    names.map((name) => [name, path.join(archives, name)]),
  );
  auditPage.addLayers(new LayerVersion(scope, 'Chromium', { code, description: 'check-css: Chromium' }));
  auditPage.addEnvironment('CHECK_CSS_CHROMIUM_ARCHIVES', '/opt');
}

/** The browser looks for fonts in a folder `fonts` beside its archives. */
export function addFonts(scope: Construct, auditPage: LambdaFunction, fontFiles: string[]): void {
  if (fontFiles.length === 0) return;
  // Numbered, since two folders may use one file name.
  const code = lambdaCode(
    scope,
    'fonts',
    fontFiles.map((file, index) => [`fonts/${index + 1}-${path.basename(file)}`, file]),
  );
  auditPage.addLayers(new LayerVersion(scope, 'Fonts', { code, description: 'check-css: fonts' }));
}
