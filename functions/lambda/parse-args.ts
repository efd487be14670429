import { lambdaHandler } from '../../lib/aws/lambda-handler.ts';
import { commandLineSchema } from '../../lib/contracts/request/command-line.ts';
import { handler as parseArgs } from '../parse-args.ts';

export const handler = lambdaHandler(commandLineSchema, (event) => parseArgs(event));
