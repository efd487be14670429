import { parseAllowedHost } from '../network/address-rules.ts';
import { startGuard } from '../network/guard.ts';
import { deployment } from './deployment.ts';

/** One guard for the life of the process, so that warm tabs keep their proxy. */
export const guard = await startGuard({ allowedHosts: deployment.allowedHosts.map(parseAllowedHost) });
