import type { PlainInput } from '../../../model/index.ts';
import type { Blob } from '../../../runtime/index.ts';
import { TextField } from '../../ui/index.ts';
import { pageLimits, sizeText } from '../limits.ts';
import type { WidgetKind } from '../widget.ts';
import { offerField } from './field.ts';

function fileText({ name, content }: Blob): string {
  return `${name ?? ''} (${sizeText(content.size)})`.trim();
}

export const fileUpload: WidgetKind<PlainInput> = {
  async render(widget, scope) {
    const { props, value, upload } = await offerField(widget, scope);
    const file = upload ?? (value as Blob | null);
    const name = file && fileText(file);
    const notes = [props.description, name && scope.translate('input.file_held', { name })];
    return (
      <TextField
        {...props}
        type="file"
        description={notes.filter(Boolean).join(' ')}
        data-held={file ? '' : undefined}
        data-most-bytes={String(pageLimits.fileBytes)}
        data-too-large={scope.translate('input.file_too_large', {
          size: sizeText(pageLimits.fileBytes),
        })}
      />
    );
  },

  /** Choosing no file keeps the one that is there. */
  read(_, { translate, file, bound }) {
    if (file === 'too-large')
      return {
        problem: translate('input.file_too_large', { size: sizeText(pageLimits.fileBytes) }),
      };
    if (file === 'misnamed') return { problem: translate('input.file_misnamed') };
    if (file) return { value: file };
    return { value: bound, unchanged: true };
  },

  describe: (_widget, _context, value) => (value === null ? '' : fileText(value as Blob)),
};
