import { Hono } from 'hono';
import { secureHeaders } from 'hono/secure-headers';
import { CheckCssError } from '../contracts/errors.ts';
import { type Access, checkAccess } from './access.ts';
import { auditRoutes } from './audit-routes.ts';
import type { Backend } from './backend.ts';
import { homeRoutes } from './home/routes.ts';
import { jsonResponse } from './json.ts';
import { openApiDocument } from './openapi.ts';
import { problemResponse } from './problem.ts';
import { reportRoutes } from './report-routes.ts';

export interface AppOptions {
  backend: Backend;
  access: Access;
  /** For a platform that limits response time: caps `Prefer: wait` and the duration of an event stream. */
  maxAnswerSeconds?: number;
  logError(error: CheckCssError): void;
}

/** The API, the same on Node and on Lambda. */
export function createApp({ backend, access, maxAnswerSeconds, logError }: AppOptions): Hono {
  return new Hono()
    .use(secureHeaders({ strictTransportSecurity: false, referrerPolicy: 'same-origin' }), checkAccess(access))
    .get('/health', (context) => jsonResponse(context, { status: 'ok' }))
    .get('/openapi.json', (context) => jsonResponse(context, openApiDocument()))
    .route('/', homeRoutes())
    .route('/audits', auditRoutes(backend, maxAnswerSeconds))
    .route('/audits', reportRoutes(backend))
    .notFound(({ req }) => {
      throw new CheckCssError('not-found', `There is no ${req.method} ${req.path}. /openapi.json lists what there is.`);
    })
    .onError((thrown) => problemResponse(thrown, logError, backend.isTransientFault?.(thrown)));
}
