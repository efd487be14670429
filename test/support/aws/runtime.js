// Runs one bundle as Lambda would: loaded once, then one invocation at a time.
import { pathToFileURL } from 'node:url';

const loading = import(pathToFileURL(`${process.env.LAMBDA_TASK_ROOT}/${process.argv[2]}.mjs`).href);

process.on('disconnect', () => process.exit());
process.on('message', async ({ event, requestId, remainingMs }) => {
  const { handler } = await loading;
  const deadlineMs = Date.now() + remainingMs;
  const context = { awsRequestId: requestId, getRemainingTimeInMillis: () => deadlineMs - Date.now() };
  const outcome = await handler(event, context).then(
    (answer) => ({ answer: answer ?? null }),
    (error) => ({ error: { errorType: error.name, errorMessage: error.message } }),
  );
  process.send({ ...outcome, peakMb: process.resourceUsage().maxRSS / 1024 });
});
