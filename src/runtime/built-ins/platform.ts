import type { platformBuiltIns } from '../../model/index.ts';
import { readBlob } from '../entities/attributes.ts';
import type { Entity } from '../entities/entity.ts';
import type { Phrase } from '../entities/value.ts';
import type { Alert } from '../messages/alert.ts';
import { translate, translateForScreen } from '../messages/translate.ts';
import { ProgramError } from '../program-error.ts';
import { bytesOf } from '../unit-of-work/blob-loading.ts';
import { Blob } from '../values/blob.ts';
import type { BuiltInContext } from './context.ts';
import type { Implementations } from './implementations.ts';

/** Nobody reads more, and a runaway loop must not fill the memory with them. */
const maxAlerts = 100;

function alert(level: Alert['level']) {
  return (context: BuiltInContext, phrase: Phrase, detail: Phrase | null) => {
    if (context.alerts.length >= maxAlerts) return;
    let text = translateForScreen(context, phrase);
    if (detail)
      text += `${/[.!?:…]\s*$/.test(text) ? '' : ':'} ${translateForScreen(context, detail)}`;
    context.alerts.push({ level, text });
  };
}

async function download(context: BuiltInContext, file: Blob): Promise<void> {
  await bytesOf(context, file.content);
  context.downloads.push(file);
}

function fileIn(holder: Entity, attribute: string, name: string | null = null): Blob {
  const { shape } = holder;
  const field = shape.findField(attribute);
  if (field?.type.kind !== 'blob')
    throw new ProgramError(`${shape.name} has no blob attribute "${attribute}" to download.`);
  const file = readBlob(holder, field.slot);
  if (!file)
    throw new ProgramError(`${shape.name}.${attribute} is null, so it has no file to download.`);
  return new Blob(file.content, name ?? file.name, file.mediaType);
}

export const platform: Implementations<typeof platformBuiltIns> = {
  'String:translate': translate,
  'Mez:log': (context, phrase) => context.log.add('INFO', translate(context, phrase)),
  'Mez:log#key': (context, key, phrase) => context.log.add('INFO', translate(context, phrase), key),
  'Mez:warn': (context, phrase) => context.log.add('WARNING', translate(context, phrase)),
  'Mez:error': (context, phrase) => context.log.add('SEVERE', translate(context, phrase)),
  'Mez:alert': alert('info'),
  'Mez:alertWarn': alert('warning'),
  'Mez:alertError': alert('error'),
  'Mez:downloadFile': download,
  'Mez:downloadFile#attribute': (context, ...given) => download(context, fileIn(...given)),
  'Mez:downloadFile#flag': (context, holder, attribute) =>
    download(context, fileIn(holder, attribute)),
  'Mez:userRole': (context) => context.actor.role,
  'api:setStatusCode': (context, code) => {
    if (code < 200 || code > 599)
      throw new ProgramError(`${code} is not an HTTP status from 200 to 599`);
    context.statusCode = code;
  },
  'Helium:platform': () => 'Server',
};
