// What the browser needs is in layers, so that new code does not upload it again. Lambda unpacks them into /opt.
import { copyFileSync, mkdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { Stage } from 'aws-cdk-lib/core';
import { Code, type Function as LambdaFunction, LayerVersion } from 'aws-cdk-lib/aws-lambda';
import type { Construct } from 'constructs';

/** Chromium comes from the installed package. */
export function addChromium(scope: Construct, auditPage: LambdaFunction): void {
  const archives = path.join(createRequire(import.meta.url).resolve('@sparticuz/chromium'), '../../bin');
  const code = Code.fromAsset(archives, { exclude: ['swiftshader*'] });
  auditPage.addLayers(new LayerVersion(scope, 'Chromium', { code, description: 'check-css: Chromium' }));
  auditPage.addEnvironment('CHECK_CSS_CHROMIUM_ARCHIVES', '/opt');
}

/** The browser looks for fonts in a folder `fonts` beside its archives. */
export function addFonts(scope: Construct, auditPage: LambdaFunction, fontFiles: string[]): void {
  if (fontFiles.length === 0) return;
  const layer = path.resolve(Stage.of(scope)?.outdir ?? 'cdk.out', `check-css-fonts-${scope.node.addr}`);
  rmSync(layer, { recursive: true, force: true });
  mkdirSync(path.join(layer, 'fonts'), { recursive: true });
  // Numbered, since two folders may use one file name.
  for (const [index, file] of fontFiles.entries()) {
    copyFileSync(file, path.join(layer, 'fonts', `${index}-${path.basename(file)}`));
  }
  const code = Code.fromAsset(layer);
  auditPage.addLayers(new LayerVersion(scope, 'Fonts', { code, description: 'check-css: fonts' }));
}
