import { AccessLogFormat } from 'aws-cdk-lib/aws-apigateway';
import { HttpApi, HttpStage, LogGroupLogDestination } from 'aws-cdk-lib/aws-apigatewayv2';
import { HttpIamAuthorizer } from 'aws-cdk-lib/aws-apigatewayv2-authorizers';
import { HttpLambdaIntegration } from 'aws-cdk-lib/aws-apigatewayv2-integrations';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import type { Construct } from 'constructs';
import { writeJson } from '../lib/codecs/index.ts';
import { createVendedLogGroup } from './logs.ts';
import type { Settings } from './props.ts';

/** @limit aws API calls: {MAX_CALLS_PER_SECOND} a second. */
const MAX_CALLS_PER_SECOND = 200;

const ACCESS_LOG = {
  requestId: '$context.requestId',
  time: '$context.requestTime',
  caller: '$context.identity.userArn',
  method: '$context.httpMethod',
  path: '$context.path',
  status: '$context.status',
};

/** Every route, `/health` too, needs a signature. */
export function createApi(scope: Construct, http: IFunction, { logRetention }: Settings): HttpApi {
  const httpApi = new HttpApi(scope, 'Api', {
    description: 'check-css',
    defaultIntegration: new HttpLambdaIntegration('Http', http),
    defaultAuthorizer: new HttpIamAuthorizer(),
    createDefaultStage: false,
  });
  const logGroup = createVendedLogGroup(scope, 'ApiLogs', 'apigateway', logRetention);
  new HttpStage(scope, 'ApiStage', {
    httpApi,
    autoDeploy: true,
    throttle: { rateLimit: MAX_CALLS_PER_SECOND, burstLimit: MAX_CALLS_PER_SECOND },
    accessLogSettings: {
      destination: new LogGroupLogDestination(logGroup),
      format: AccessLogFormat.custom(writeJson(ACCESS_LOG)),
    },
  });
  return httpApi;
}
