/** Thrown where tox itself would fail on a value. The message completes "tox fails on it, because …". */
export class ToxError extends Error {}

/** Thrown where a value uses a feature that our model of tox lacks. The message names that feature. */
export class NotModelled extends Error {}
