import { sizeLimitedRunStore } from '../../lib/aws/bucket.ts';
import { lambdaHandler } from '../../lib/aws/lambda-handler.ts';
import { auditIdSchema } from '../../lib/contracts/audit.ts';
import { encodeRequestSchemaFor } from '../../lib/contracts/request/encoding.ts';
import { storedReportSchema } from '../../lib/store/migrations/results.ts';
import { handler as encodeJson } from '../encode-json.ts';

/** Here `run` is the id of an audit, never a folder. */
export const handler = lambdaHandler(
  encodeRequestSchemaFor(storedReportSchema).safeExtend({ run: auditIdSchema.optional() }),
  (event) => encodeJson(event, { store: event.run === undefined ? undefined : sizeLimitedRunStore(event.run) }),
);
