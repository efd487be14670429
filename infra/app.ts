// What `npm run synth` and `npm run deploy` run. Set the construct's properties here.
import { App } from 'aws-cdk-lib/core';
import { CheckCssStack } from './stack.ts';

const app = new App({ outdir: process.env.CDK_OUTDIR ?? 'cdk.out' });
new CheckCssStack(app, 'CheckCss', {});
app.synth();
