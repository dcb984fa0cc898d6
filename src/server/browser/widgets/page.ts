/** The script of an app's pages. It starts again each time that htmx replaces one with the next. */
import { startDownloads, watchFiles } from '../page/files.ts';
import { watchPrinting } from '../page/printing.ts';
import { watchRefreshes } from '../page/refreshing.ts';
import type { WidgetScript } from '../widget-scripts.ts';

let isFirst = true;

function watchPages(): void {
  watchFiles();
  watchPrinting();
  watchRefreshes();
  // A page restored from the back-forward cache has already had its one press, so it is loaded
  // again.
  addEventListener('pageshow', ({ persisted }) => {
    if (persisted) location.reload();
  });
}

const page: WidgetScript = ({ dataset }) => {
  if (isFirst) {
    watchPages();
    history.replaceState(history.state, '', dataset.url);
  } else {
    if ('arrived' in dataset) document.getElementById('content')?.focus({ preventScroll: true });
    if ('arrived' in dataset || dataset.scroll === 'top') scrollTo(0, 0);
  }
  isFirst = false;
  startDownloads();
  return undefined;
};

export default page;
