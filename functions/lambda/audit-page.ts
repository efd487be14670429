import { z } from 'zod';
import { presignedLink, storage } from '../../lib/aws/bucket.ts';
import { directPageRequest } from '../../lib/aws/direct-page.ts';
import { guard } from '../../lib/aws/guard.ts';
import { lambdaHandler } from '../../lib/aws/lambda-handler.ts';
import { sweepTempFolder } from '../../lib/aws/temp-folder.ts';
import { auditWorkflowPage } from '../../lib/aws/workflow-page.ts';
import { pageRefSchema } from '../../lib/contracts/workflow.ts';
import { handler as auditPage } from '../audit-page.ts';

const invoke: typeof auditPage = (...call) => sweepTempFolder().then(() => auditPage(...call));

/**
 * The workflow names a page by its shard and offset. Other callers send a URL, and get the result with links to its
 * screenshots.
 */
export const handler = lambdaHandler(z.unknown(), async (event, { requestId, signal }) => {
  const ref = pageRefSchema.safeParse(event).data;
  if (ref) return auditWorkflowPage(ref, { invoke, guard, signal }).then(() => ({}));

  const folder = `pages/${requestId}/`;
  const result = await invoke(await directPageRequest(event), { store: storage(folder), guard, signal });
  return { ...result, screenshotUrls: await Promise.all(result.screenshots.map((key) => presignedLink(folder + key))) };
});
