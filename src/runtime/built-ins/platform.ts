import type { platformBuiltIns } from '../../model/index.ts';
import type { Phrase } from '../entities/value.ts';
import type { Alert } from '../messages/alert.ts';
import { translate } from '../messages/translate.ts';
import { ProgramError } from '../program-error.ts';
import { bytesOf } from '../unit-of-work/blob-loading.ts';
import type { BuiltInContext } from './context.ts';
import type { Implementations } from './implementations.ts';

/** Nobody reads more, and a runaway loop must not fill the memory with them. */
const maxAlerts = 100;

function alert(level: Alert['level']) {
  return (context: BuiltInContext, phrase: Phrase) => {
    if (context.alerts.length < maxAlerts)
      context.alerts.push({ level, text: translate(context, phrase) });
  };
}

export const platform: Implementations<typeof platformBuiltIns> = {
  'String:translate': translate,
  'Mez:log': (context, phrase) => context.log.add('INFO', translate(context, phrase)),
  'Mez:warn': (context, phrase) => context.log.add('WARNING', translate(context, phrase)),
  'Mez:error': (context, phrase) => context.log.add('SEVERE', translate(context, phrase)),
  'Mez:alert': alert('info'),
  'Mez:alertWarn': alert('warning'),
  'Mez:alertError': alert('error'),
  'Mez:downloadFile': async (context, file) => {
    await bytesOf(context, file.content);
    context.downloads.push(file);
  },
  'Mez:userRole': (context) => context.actor.role,
  'api:setStatusCode': (context, code) => {
    if (code < 200 || code > 599)
      throw new ProgramError(`${code} is not an HTTP status from 200 to 599`);
    context.statusCode = code;
  },
  'Helium:platform': () => 'Server',
};
