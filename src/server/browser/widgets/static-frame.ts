/** Makes a `<static>` widget's frame as tall as the content that static-content.ts reports. */
import type { WidgetScript } from '../widget-scripts.ts';

/** Content that is sized by its own window would otherwise grow for ever. */
const maxHeight = 20_000;

const staticFrame: WidgetScript = (frame) => {
  const inside = () => (frame as HTMLIFrameElement).contentWindow;
  const resize = ({ source, data }: MessageEvent) => {
    if (source === inside() && typeof data === 'number')
      frame.style.height = `${Math.min(Math.ceil(data), maxHeight)}px`;
  };
  addEventListener('message', resize);
  inside()?.postMessage('height', '*');
  return () => removeEventListener('message', resize);
};

export default staticFrame;
