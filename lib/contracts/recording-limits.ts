// The recorder bundles this file, so it loads no zod.

/**
 * @limit recording State: {MAX_STATE_NODES} nodes, {MAX_STATE_DEPTH} levels and {MAX_STATE_BYTES}, then
 * `state-dropped`.
 */
export const MAX_STATE_NODES = 300_000;
export const MAX_STATE_DEPTH = 1000;
export const MAX_STATE_BYTES = 32 * 1024 * 1024;
export const MAX_STATE_URL_LENGTH = 8192;
/** @limit recording States recorded of a page: {MAX_STATES_PER_PAGE}, then `state-dropped`. */
export const MAX_STATES_PER_PAGE = 500;
/** @limit recording States in an audit: {MAX_RECORDED_STATES}. */
export const MAX_RECORDED_STATES = 50_000;
