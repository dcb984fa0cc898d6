/**
 * The script of every page. Each file of styles/ joins the one style sheet, and each of widgets/ is
 * loaded only by a page that asks for it with `widgetScript`.
 */
import htmx from 'htmx.org';
import { watchDialogs } from './dialogs.ts';
import { watchDrawer } from './drawer.ts';
import { watchDropdowns } from './dropdowns.ts';
import { within } from './elements.ts';
import { focusFirstError, watchForms } from './forms.ts';
import { markPaleIcons } from './icons.ts';
import { reportIgnoredPresses } from './ignored-presses.ts';
import { watchInputs } from './inputs.ts';
import { preserveFocusAndScroll } from './focus-and-scroll.ts';
import { showPressEffects } from './press-effects.ts';
import { watchRequests } from './requests.ts';
import { keepTypingAhead } from './typing-ahead.ts';
import { watchWideTables } from './wide-tables.ts';
import { startWidgets } from './widget-scripts.ts';

watchRequests();
watchDialogs();
watchDrawer();
watchDropdowns();
watchForms();
watchInputs();
reportIgnoredPresses();
// Each of these three needs the layout that the one before it leaves after a swap.
watchWideTables();
preserveFocusAndScroll();
showPressEffects();
// This is last, since a user who is typing keeps the focus whatever the press has brought.
keepTypingAhead();

htmx.onLoad((content) => {
  if (!(content instanceof Element)) return;
  startWidgets(within(content, '[data-script]'));
  markPaleIcons(within(content, '.icon-image'));
  focusFirstError(content);
});
