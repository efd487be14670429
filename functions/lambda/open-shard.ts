import { storage } from '../../lib/aws/bucket.ts';
import { lambdaHandler } from '../../lib/aws/lambda-handler.ts';
import { shardRefSchema } from '../../lib/contracts/workflow.ts';
import { openShard } from '../../lib/workflow/open-shard.ts';
import { runFiles } from '../../lib/workflow/run-files.ts';

export const handler = lambdaHandler(shardRefSchema, ({ id, shard }) => openShard(runFiles(storage, id), shard));
