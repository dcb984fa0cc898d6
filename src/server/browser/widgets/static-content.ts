/** Runs inside a `<static>` widget's frame, and tells the page how tall the content is. */
import './static-content.css';

// The app's own scripts share this window, so nothing here may be global.
{
  const report = () => parent.postMessage(document.documentElement.offsetHeight, '*');
  new ResizeObserver(report).observe(document.documentElement);
  addEventListener('message', ({ source }) => {
    if (source === parent) report();
  });
}
