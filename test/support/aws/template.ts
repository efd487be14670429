// The built construct's template, with its references resolved as a deployment would.
import { mkdtempSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';

export const REGION = 'eu-west-1';
export const BUCKET = 'check-css-test';
export const ACCOUNT = '123456789012';
const PSEUDO = {
  'AWS::Partition': 'aws',
  'AWS::Region': REGION,
  'AWS::AccountId': ACCOUNT,
  'AWS::StackName': 'Test',
  'AWS::StackId': `arn:aws:cloudformation:${REGION}:${ACCOUNT}:stack/Test/51af3dc0-da77-11e4-872e-1234567db123`,
  'AWS::URLSuffix': 'amazonaws.com',
};

export const secretArn = (name: string, region = REGION) =>
  `arn:aws:secretsmanager:${region}:${ACCOUNT}:secret:${name}-AbCdEf`;

export interface Resource {
  id: string;
  Type: string;
  Properties: any;
}

function resolved(resources: Record<string, any>): Resource[] {
  function arnOf(id: string) {
    const { Type } = resources[id];
    if (Type === 'AWS::S3::Bucket') return `arn:aws:s3:::${BUCKET}`;
    if (Type === 'AWS::Lambda::Function') return `arn:aws:lambda:${REGION}:${ACCOUNT}:function:${id}`;
    if (Type === 'AWS::StepFunctions::StateMachine') return `arn:aws:states:${REGION}:${ACCOUNT}:stateMachine:${id}`;
    return id;
  }
  function resolve(value: any): any {
    if (Array.isArray(value)) return value.map(resolve);
    if (!(value instanceof Object)) return value;
    if (value.Ref in PSEUDO) return PSEUDO[value.Ref];
    if (resources[value.Ref]) return resources[value.Ref].Type === 'AWS::S3::Bucket' ? BUCKET : arnOf(value.Ref);
    if (value['Fn::GetAtt']) return arnOf(value['Fn::GetAtt'][0]);
    if (value['Fn::Join']) return resolve(value['Fn::Join'][1]).join(value['Fn::Join'][0]);
    if (value['Fn::Split']) return resolve(value['Fn::Split'][1]).split(value['Fn::Split'][0]);
    if (value['Fn::Select']) return resolve(value['Fn::Select'][1])[value['Fn::Select'][0]];
    return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, resolve(inner)]));
  }
  return Object.entries(resources).map(([id, resource]) => ({ id, ...resolve(resource) }));
}

/** `propsFor` gets the stack. `extend` gets the construct and the app, before the template is written. */
export async function synthesize(
  outdir: string,
  propsFor = (_stack: any): object => ({}),
  extend = (_checkCss: any, _app: any) => {},
) {
  const { App, Stack } = await import('aws-cdk-lib/core');
  const { CheckCss } = await import(new URL('../../../dist/infra/index.js', import.meta.url).href);
  const app = new App({
    outdir,
    analyticsReporting: false,
    treeMetadata: false,
    context: { '@aws-cdk/core:validateAgainstDefaultRules': true },
  });
  const stack = new Stack(app, 'Test');
  extend(new CheckCss(stack, 'CheckCss', propsFor(stack)), app);
  app.synth();
  const resources = resolved(JSON.parse(readFileSync(path.join(outdir, 'Test.template.json'), 'utf8')).Resources);
  const ofType = (type: string) => resources.filter(({ Type }) => Type === `AWS::${type}`);
  const folderOf = ({ S3Key }: any) => path.join(outdir, `asset.${S3Key.replace('.zip', '')}`);
  /** Lambda unpacks all of a function's layers into one folder. */
  function mergedLayers(ids: string[]) {
    const merged = mkdtempSync(path.join(outdir, 'opt-'));
    for (const id of ids) {
      const folder = folderOf(resources.find((layer) => layer.id === id)!.Properties.Content);
      for (const name of readdirSync(folder)) symlinkSync(path.join(folder, name), path.join(merged, name));
    }
    return merged;
  }
  const statementsOf = (role: string) =>
    ofType('IAM::Policy').flatMap(({ Properties }) =>
      Properties.Roles.includes(role) ? Properties.PolicyDocument.Statement : [],
    );

  const functions = ofType('Lambda::Function').map(({ id, Properties }) => ({
    name: Properties.Handler.replace('.handler', '') as string,
    arn: `arn:aws:lambda:${REGION}:${ACCOUNT}:function:${id}`,
    folder: folderOf(Properties.Code),
    layerFolder: Properties.Layers && mergedLayers(Properties.Layers),
    environment: Properties.Environment.Variables as Record<string, string>,
    memoryMb: Properties.MemorySize as number,
    seconds: Properties.Timeout as number,
    role: Properties.Role as string,
  }));
  const [stateMachine] = ofType('StepFunctions::StateMachine');
  return {
    ofType,
    statementsOf,
    functions: Object.fromEntries(functions.map((found) => [found.name, found])),
    stateMachineArn: `arn:aws:states:${REGION}:${ACCOUNT}:stateMachine:${stateMachine.id}`,
    definition: JSON.parse(stateMachine.Properties.DefinitionString),
    /** Whether a role's policies allow an action on a resource. */
    allows: (role: string, action: string, arn: string) =>
      statementsOf(role).some(
        ({ Effect, Action, Resource }) =>
          Effect === 'Allow' &&
          [Action].flat().includes(action) &&
          [Resource]
            .flat()
            .some((pattern) => new RegExp(`^${pattern.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*')}$`).test(arn)),
      ),
  };
}

export type Template = Awaited<ReturnType<typeof synthesize>>;
