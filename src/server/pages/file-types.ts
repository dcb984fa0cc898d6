/**
 * Detects a file's type from its first bytes. The type that an upload declares is never trusted.
 */

/** Those that every browser shows. */
const pictures = [
  ['image/png', /^89504e470d0a1a0a/],
  ['image/jpeg', /^ffd8ff/],
  ['image/gif', /^47494638/],
  ['image/webp', /^52494646.{8}57454250/],
  ['image/avif', /^.{8}6674797061766966/],
  ['image/bmp', /^424d.{8}00000000/],
] as const;

/** TIFF in either byte order, and the brands of HEIF: hei…, hev…, mif1, msf1 and avis. */
const otherPictures = /^(49492a00|4d4d002a|.{8}66747970(686569|686576|6d696631|6d736631|61766973))/;

const startOf = (bytes: Buffer) => bytes.toString('hex', 0, 12);

export function pictureType(bytes: Buffer): string | undefined {
  return pictures.find(([, start]) => start.test(startOf(bytes)))?.[0];
}

/** Any picture may have any picture's extension, since phones and browsers often save one under another's. */
export function contradictsName(name: string, bytes: Buffer): boolean {
  if (/\.(png|jpe?g|gif|webp|avif|bmp|tiff?|hei[cf])$/i.test(name))
    return pictureType(bytes) === undefined && !otherPictures.test(startOf(bytes));
  // Readers look for the header anywhere in the first kilobyte.
  return /\.pdf$/i.test(name) && !bytes.subarray(0, 1024).includes('%PDF-');
}
