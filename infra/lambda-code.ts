import { chmodSync, constants, copyFileSync, mkdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { Stage } from 'aws-cdk-lib/core';
import { Code } from 'aws-cdk-lib/aws-lambda';
import type { Construct } from 'constructs';

/**
 * The code of a function or a layer, from each file's name in it and its path here. The files are copied to set their
 * mode: the CDK's archive keeps it, and Lambda runs as a user who cannot read what only its owner may.
 */
export function lambdaCode(scope: Construct, id: string, files: [name: string, source: string][]): Code {
  const folder = path.resolve(Stage.of(scope)?.outdir ?? 'cdk.out', `check-css-${id}-${scope.node.addr}`);
  rmSync(folder, { recursive: true, force: true });
  for (const [name, source] of files) {
    const copy = path.join(folder, name);
    mkdirSync(path.dirname(copy), { recursive: true });
    copyFileSync(source, copy, constants.COPYFILE_FICLONE);
    chmodSync(copy, 0o644);
  }
  return Code.fromAsset(folder);
}
