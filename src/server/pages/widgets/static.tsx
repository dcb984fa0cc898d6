import type { Static } from '../../../model/index.ts';
import { Card, Notice, widgetScript } from '../../ui/index.ts';
import { frameUrl } from '../urls.ts';
import type { WidgetKind } from '../widget.ts';

/** Without `allow-same-origin`, the frame's scripts can reach neither the page nor its cookie. */
export const sandbox =
  'allow-scripts allow-forms allow-modals allow-downloads allow-popups allow-popups-to-escape-sandbox';

export const staticContent: WidgetKind<Static> = {
  standsAlone: true,
  render({ source, path }, scope) {
    if (path === undefined)
      return (
        <Notice tone="warning">{scope.translate('view.missing_file', { name: source })}</Notice>
      );
    return (
      <Card>
        <iframe
          class="static-frame"
          title={scope.viewTitle}
          src={frameUrl(source, scope.hsid())}
          sandbox={sandbox}
          {...widgetScript('static-frame')}
        />
      </Card>
    );
  },
};
