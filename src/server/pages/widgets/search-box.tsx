import type { VNode } from 'preact';
import { IconButton, TextField } from '../../ui/index.ts';
import type { WidgetScope } from '../rendering/widget-scope.ts';

interface SearchBoxProps {
  readonly scope: Pick<WidgetScope<unknown>, 'elementId' | 'translate'>;
  readonly name: string;
  readonly value: string | undefined;
  readonly maxlength: number;
}

/** The field and the button that search a table or a map. The caller puts them in its form. */
export function SearchBox({ scope: { elementId, translate }, ...field }: SearchBoxProps): VNode {
  return (
    <>
      <TextField
        type="search"
        id={`${elementId}-search`}
        label={translate('table.search')}
        hideLabel
        placeholder={translate('table.search')}
        autocomplete="off"
        {...field}
      />
      <IconButton
        id={`${elementId}-find`}
        icon="search"
        appearance="outlined"
        label={translate('table.find')}
      />
    </>
  );
}
