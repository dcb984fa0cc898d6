/** Makes the reports that e-mails name. */
import {
  attachedReportsFolder,
  closestName,
  Failure,
  findAttachedReport,
} from '../../model/index.ts';
import { type Context, quoted } from '../../runtime/index.ts';
import type { ReportAttacher } from '../../services/messaging/index.ts';
import { type Argument, argumentOf } from './arguments.ts';
import { fileNameOf, mediaTypes } from './files.ts';
import type { ReportRun } from './run.ts';
import type { ReportRunner } from './runner.ts';

export function reportAttacher(runner: ReportRunner): ReportAttacher<ReportRun> {
  return {
    async prepare(context, { report, fileName, locals }, { locale, timeZone }) {
      const file = findAttachedReport(runner.designs, report ?? '');
      if (file === undefined)
        throw new Failure(
          `There is no report ${quoted(report ?? 'null')} in ${attachedReportsFolder}.`,
        );
      // Only what the report declares is kept, since another local may hold a password.
      const declared = await runner.parametersOf(file);
      const given: [string, Argument][] = [];
      for (const [name, { type, value }, isConstant] of locals) {
        if (type && declared.includes(name))
          given.push([name, await argumentOf(context, value, type, isConstant)]);
      }
      warnOfNearMisses(
        context,
        file,
        declared,
        locals.map(([name]) => name),
      );
      const title = fileName?.trim() ? fileName : file.replace(/^.*\/|\.jrxml$/gis, '');
      const user = context.actor.user?.id ?? null;
      const name = fileNameOf(title, 'pdf');
      return { file, title: name, arguments: given, user, locale, timeZone };
    },

    async make(run) {
      const content = await runner.bytes(run, undefined, 'pdf');
      return { name: run.title, mediaType: mediaTypes.pdf, content };
    },
  };
}

/** A parameter with no local gets its default, which is often the designer's own sample. */
function warnOfNearMisses({ log }: Context, file: string, declared: string[], locals: string[]) {
  const spare = locals.filter((name) => !declared.includes(name));
  for (const name of declared.filter((each) => !locals.includes(each))) {
    const meant = closestName(name, spare);
    if (meant === undefined) continue;
    const warning = `No variable fills the parameter "${name}" of ${file}, so it has its default. Was "${meant}" meant to?`;
    log.warnOnce(warning, () => warning);
  }
}
