/** tox itself fails on a value. The message completes "tox fails on it, because …". */
export class Rejected extends Error {}

/** A value uses something that our model of tox leaves out, so nothing is proved about it. The message names that. */
export class NotModelled extends Error {}
