/** An error that a program can catch. */
export class ProgramError extends Error {}
