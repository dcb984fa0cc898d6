import type { platformBuiltIns } from '../../model/index.ts';
import type { Alert, Context } from '../execution/context.ts';
import { ProgramError } from '../program-error.ts';
import { bytesOf } from '../store/blobs.ts';
import { translate } from '../messages/translate.ts';
import type { Phrase } from '../values/value.ts';
import type { Implementations } from './implementations.ts';

/** Nobody reads more, and a runaway loop must not fill the memory with them. */
const maxAlerts = 100;

function alert(level: Alert['level']) {
  return (x: Context, phrase: Phrase) => {
    if (x.alerts.length < maxAlerts) x.alerts.push({ level, text: translate(x, phrase) });
  };
}

export const platform: Implementations<typeof platformBuiltIns> = {
  'String:translate': translate,
  'Mez:log': (x, phrase) => x.log.add('INFO', translate(x, phrase)),
  'Mez:warn': (x, phrase) => x.log.add('WARNING', translate(x, phrase)),
  'Mez:error': (x, phrase) => x.log.add('SEVERE', translate(x, phrase)),
  'Mez:alert': alert('info'),
  'Mez:alertWarn': alert('warning'),
  'Mez:alertError': alert('error'),
  'Mez:downloadFile': async (x, file) => {
    await bytesOf(x, file.content);
    x.downloads.push(file);
  },
  'Mez:userRole': (x) => x.actor.role,
  'api:setStatusCode': (x, code) => {
    if (code < 200 || code > 599)
      throw new ProgramError(`${code} is not an HTTP status from 200 to 599`);
    x.statusCode = code;
  },
  'Helium:platform': () => 'Server',
};
