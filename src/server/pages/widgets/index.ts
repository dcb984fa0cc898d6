/** How each kind of widget is shown, and how it answers. */
import type { Widget } from '../../../model/index.ts';
import type { WidgetKind } from '../widget.ts';
import { button } from './button.tsx';
import { checkbox } from './checkbox.tsx';
import { fileBrowser } from './file-browser.tsx';
import { fileUpload } from './file-upload.tsx';
import { gallery } from './gallery.tsx';
import { info } from './info.tsx';
import { invite } from './invite.tsx';
import { lineBreak, placeholder, widgetGroup } from './layout.tsx';
import { map } from './map.tsx';
import { raw } from './raw.tsx';
import { reportInput } from './report/input.tsx';
import { reportList } from './report/list.tsx';
import { reportViewer } from './report/viewer.tsx';
import { select } from './select/index.tsx';
import { staticContent } from './static.tsx';
import { table } from './table/index.tsx';
import { dateField, textArea, textField } from './text-fields.tsx';
import { wall } from './wall.tsx';

const kinds: { readonly [Kind in Widget['kind']]: WidgetKind<Widget & { kind: Kind }, unknown> } = {
  break: lineBreak,
  button,
  checkbox,
  code: textArea,
  datefield: dateField,
  filebrowser: fileBrowser,
  fileupload: fileUpload,
  gallery,
  info,
  invite,
  map,
  placeholder,
  raw,
  report: reportViewer,
  reportinput: reportInput,
  reportlist: reportList,
  select,
  static: staticContent,
  submit: button,
  table,
  textarea: textArea,
  textfield: textField,
  wall,
  widgetgroup: widgetGroup,
};

export function kindOf({ kind }: Widget): WidgetKind<Widget, unknown> {
  return kinds[kind];
}
