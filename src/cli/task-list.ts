import { isInteractive, printable } from './terminal.ts';

type Work<T> = (retitle: (title: string) => void) => Promise<T>;

/**
 * Shows a piece of work on standard error, and gives its result or throws its error. On a terminal
 * it has a spinner; elsewhere it is one line, when it ends. Calls in a row make a list.
 */
export function showTask<T>(title: string, work: Work<T>): Promise<T> {
  // A terminal that was given no size, as by script(1) in CI, would get a letter to a line.
  const hasWidth = process.stdout.columns !== 0 && process.stderr.columns !== 0;
  return isInteractive() && hasWidth ? withSpinner(title, work) : asOneLine(title, work);
}

async function asOneLine<T>(title: string, work: Work<T>): Promise<T> {
  let mark = '✖';
  try {
    const result = await work((changed) => (title = changed));
    mark = '✔';
    return result;
  } finally {
    process.stderr.write(`${mark} ${printable(title)}\n`);
  }
}

async function withSpinner<T>(title: string, work: Work<T>): Promise<T> {
  const { Listr, ListrLogger, ProcessOutput } = await import('listr2');
  // What is printed while the spinner turns is held back, and shown when it stops.
  const processOutput = new ProcessOutput(process.stderr, process.stderr, {
    leaveEmptyLine: false,
  });
  const list = new Listr<{ result: T }>(
    {
      title: printable(title),
      task: async (context, task) => {
        context.result = await work((changed) => (task.title = printable(changed)));
      },
    },
    {
      // listr2 looks at standard output, which may be a pipe while standard error is a terminal.
      forceTTY: true,
      registerSignalListeners: false,
      rendererOptions: {
        showErrorMessage: false,
        logger: new ListrLogger({ processOutput, useIcons: false }),
      },
    },
  );

  const release = () => processOutput.release();
  process.once('exit', release);
  try {
    return (await list.run()).result;
  } finally {
    process.off('exit', release);
  }
}
