import { WrongOption } from '../import/options.ts';

export type FileFormat =
  | { readonly kind: 'xlsx' }
  | {
      readonly kind: 'csv';
      readonly separator: string;
      readonly gzip: boolean;
      /** Spreadsheets need the mark, and the programs of a pipeline trip over it. */
      readonly byteOrderMark: boolean;
    };

/** The format that a file's name asks for. `-` is standard output. */
export function formatOfPath(path: string, separator?: string): FileFormat {
  const [, extension = '', gzip] = /(\.[a-z]+)??(\.gz)?$/.exec(path.toLowerCase()) ?? [];
  if (extension === '.xlsx' && gzip === undefined) {
    if (separator === undefined) return { kind: 'xlsx' };
    throw new WrongOption('A workbook has no --delimiter.', { remedy: 'Leave it out.' });
  }
  if (/^\.(?:xls[bmx]?|ods|numbers|zip|bz2|xz|zst|json|xml|pdf|parquet)$/.test(extension)) {
    throw new WrongOption(`A ${extension}${gzip ?? ''} file cannot be written.`, {
      remedy: 'Give a name that ends in .csv, .csv.gz or .xlsx.',
    });
  }
  return {
    kind: 'csv',
    separator: separator ?? (extension === '.tsv' ? '\t' : ','),
    gzip: gzip !== undefined,
    byteOrderMark: path !== '-',
  };
}
