/** An error that a program can catch. */
export class ProgramError extends Error {
  /** If it arose in the trigger of an object that was read from a file, that object's line. */
  declare fileLine?: number;
}

/** What a program's own `throw` makes of a text. */
export class ThrownError extends ProgramError {}

/** A value that one of an attribute's validators refuses. */
export class ValidationError extends ProgramError {
  constructor(
    readonly object: string,
    readonly attribute: string,
    /** The validator's own message, for the user. */
    readonly explanation: string,
    /** The `_id` of the object that was refused. */
    readonly id: string,
  ) {
    super(`${object}.${attribute} is not valid: ${explanation}`);
  }
}

/** A program's error that no `catch` or `finally` sees. It ends the transaction. */
export class FatalError extends Error {}

export class LimitExceeded extends FatalError {}

export class DuplicateId extends FatalError {
  constructor(object: string, id: string) {
    super(`There is already a ${object} with the id ${id}`);
  }
}

export class AssertionFailure extends FatalError {
  constructor(
    message: string,
    readonly expected: string,
    readonly actual: string,
  ) {
    super(message);
  }
}
