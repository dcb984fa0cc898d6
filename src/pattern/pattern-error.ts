/** A mistake in a pattern or a replacement, or a match that was given up as too costly. */
export class PatternError extends Error {}
