import { parseJson } from '../codecs/index.ts';
import { deploymentSchema } from '../contracts/deployment.ts';

/** The settings that the CDK construct passes to this function. */
export const deployment = deploymentSchema.parse(parseJson(process.env.CHECK_CSS_DEPLOYMENT ?? '{}'));

/** The SDK sets no time limits of its own, so one dead connection would cost a whole invocation. */
export const CLIENT_SETTINGS = {
  maxAttempts: 5,
  requestHandler: { connectionTimeout: 5000, socketTimeout: 20_000 },
};
