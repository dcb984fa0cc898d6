/** An app's icons may have been drawn for a dark menu. Those get a dark background here too. */
const size = 16;

/** Whether what is drawn is, on the whole, light. An opaque picture is its own background. */
function isPale(image: HTMLImageElement): boolean {
  const canvas = Object.assign(document.createElement('canvas'), { width: size, height: size });
  const context = canvas.getContext('2d', { willReadFrequently: true });
  if (!context) return false;
  context.drawImage(image, 0, 0, size, size);
  const { data } = context.getImageData(0, 0, size, size);
  let [ink, light] = [0, 0];
  for (let start = 0; start < data.length; start += 4) {
    const [red = 0, green = 0, blue = 0, alpha = 0] = data.subarray(start, start + 4);
    ink += alpha;
    light += (alpha * (0.3 * red + 0.6 * green + 0.1 * blue)) / 255;
  }
  return ink < 0.98 * 255 * size ** 2 && light > 0.7 * ink;
}

const paleBySource = new Map<string, boolean>();

export function markPaleIcons(elements: readonly HTMLElement[]): void {
  for (const image of elements) {
    if (!(image instanceof HTMLImageElement)) continue;
    const mark = () => {
      const pale = paleBySource.get(image.src) ?? isPale(image);
      paleBySource.set(image.src, pale);
      image.classList.toggle('icon-pale', pale);
    };
    if (image.complete && image.naturalWidth > 0) mark();
    else image.addEventListener('load', mark);
  }
}
