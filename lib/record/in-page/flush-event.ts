/** Sent to a window. The recorder adds a promise to the list that is its `detail`. */
export const FLUSH_EVENT = 'check-css:flush-recorder';
