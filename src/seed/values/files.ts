import { anyOf, wordsOf } from './draw.ts';

export interface MadeUpFile {
  readonly extension: string;
  readonly mediaType: string;
  readonly bytes: Buffer;
}

/** A plain green picture, 32 pixels wide and 24 high. */
const picture =
  'iVBORw0KGgoAAAANSUhEUgAAACAAAAAYAQMAAAChnW13AAAAA1BMVEVqmng3SuiyAAAADElEQVR4nGNgGBgAAAB4AAELzr0IAAAAAElFTkSuQmCC';

export function plausibleFile(object: string, attribute: string): MadeUpFile {
  const pictures = anyOf('(avatar|icon|image|logo|photo|photograph|picture|signature)s?');
  return pictures.test(`${wordsOf(object)} ${wordsOf(attribute)}`)
    ? { extension: 'png', mediaType: 'image/png', bytes: Buffer.from(picture, 'base64') }
    : { extension: 'txt', mediaType: 'text/plain', bytes: Buffer.from('This file is made up.\n') };
}
