/** Joins Jasper reports to an app's files, its database and its code. */
import { expected } from '../../model/index.ts';
import type { LoadedApp } from '../../runtime/index.ts';
import type { ReportRunner } from './runner.ts';

export { type Argument, argumentOf, trustedText } from './arguments.ts';
export { reportAttacher } from './attachments.ts';
export { reportPort } from './built-ins.ts';
export { fileNameOf, mediaTypes } from './files.ts';
export { type ReportRun, runFor, typeOfParameter } from './run.ts';
export { ReportRunner } from './runner.ts';

/** Part of a runtime's options, so that a runtime which is made from those has the same runner. */
export interface ReportOptions {
  readonly reports?: ReportRunner;
}

/** The runner that was started with a runtime, and so reads the files of the same generation. */
export function reportRunnerOf({ options }: LoadedApp): ReportRunner {
  return expected((options as ReportOptions).reports, "the runtime's report runner");
}
