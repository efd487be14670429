// The recorder bundles this file, so it loads no zod.

export const MAX_STATE_NODES = 300_000;
export const MAX_STATE_DEPTH = 1000;
export const MAX_STATE_BYTES = 32 * 1024 * 1024;
export const MAX_STATE_URL_LENGTH = 8192;
export const MAX_STATES_PER_PAGE = 500;
export const MAX_RECORDED_STATES = 50_000;
