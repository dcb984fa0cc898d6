import { createHash } from 'node:crypto';
import type { Picture } from '../layout/page.ts';

const digests = new WeakMap<Picture, string>();

/** Equal for equal files, so that one which comes with every row is still stored once. */
export function pictureDigest(picture: Picture): string {
  let digest = digests.get(picture);
  if (digest === undefined) {
    digest = createHash('sha256').update(picture.bytes).digest('hex').slice(0, 24);
    digests.set(picture, digest);
  }
  return digest;
}
