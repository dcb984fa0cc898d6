export type Suspend<In, Out> = (output: Out) => Promise<In>;

/**
 * Runs an async function a step at a time. Unlike a generator, it can be suspended from any depth of
 * calls, which is where a page ends.
 */
export class Coroutine<In, Out> {
  private caller: { resolve(output: Out): void; reject(error: unknown): void } | undefined;
  private wake: ((input: In) => void) | undefined;

  constructor(private readonly body: (input: In, suspend: Suspend<In, Out>) => Promise<Out>) {}

  /** Runs it until it suspends or ends. */
  resume(input: In): Promise<Out> {
    return new Promise((resolve, reject) => {
      this.caller = { resolve, reject };
      if (this.wake) {
        this.wake(input);
        return;
      }
      this.body(input, (output) => this.suspend(output)).then(
        (output) => this.caller?.resolve(output),
        (error: unknown) => this.caller?.reject(error),
      );
    });
  }

  private suspend(output: Out): Promise<In> {
    return new Promise((wake) => {
      this.wake = wake;
      this.caller?.resolve(output);
    });
  }
}
