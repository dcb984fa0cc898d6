import { type AppFunction, Failure, memberName } from '../../model/index.ts';

export interface Frame {
  readonly function: AppFunction;
  readonly line: number;
}

/** The DSL stack of an error: innermost first, and without the outer frames of a very deep one. */
export interface Trace {
  readonly frames: Frame[];
  omitted: number;
}

/** An error of the program that ended its transaction. The error itself is the `cause`. */
export class RunFailure extends Failure {
  /** The id of its entry in `__logging_log__`. */
  logId = '';

  constructor(
    message: string,
    readonly trace: Trace,
    cause: unknown,
  ) {
    const [innermost] = trace.frames;
    super(message, {
      cause,
      place: innermost && { file: innermost.function.file, line: innermost.line },
    });
  }

  /** Each like `at Unit:function (file:line)`. */
  override get calls(): string[] {
    const { frames, omitted } = this.trace;
    const lines = frames.map(
      (frame) => `at ${memberName(frame.function)} (${frame.function.file}:${frame.line})`,
    );
    return omitted > 0 ? [...lines, `and ${omitted} more`] : lines;
  }

  get messageWithStack(): string {
    return [this.message, ...this.calls].join('\n  ');
  }
}
