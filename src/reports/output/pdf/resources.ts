import type { Face } from '../../fonts/index.ts';
import type { Picture } from '../../layout/page.ts';
import { pictureDigest } from '../pictures.ts';
import type { PdfFile, Reference } from './file.ts';
import { EmbeddedFont } from './font.ts';
import { writeImage } from './image.ts';

/** The fonts, images and opacities that the pages share. Each is stored once, under a name. */
export class Resources {
  readonly reference: Reference;
  private readonly fonts = new Map<Face, EmbeddedFont>();
  private readonly images = new Map<string, Reference>();
  private readonly opacities = new Set<number>();

  constructor(private readonly file: PdfFile) {
    this.reference = file.reserve();
  }

  font(face: Face): EmbeddedFont {
    const font = this.fonts.get(face) ?? new EmbeddedFont(face, `F${this.fonts.size}`);
    this.fonts.set(face, font);
    return font;
  }

  image(picture: Picture): string {
    const name = `I${pictureDigest(picture)}`;
    if (!this.images.has(name)) this.images.set(name, writeImage(this.file, picture));
    return name;
  }

  /** From 0 to 255. */
  opacity(alpha: number): string {
    this.opacities.add(alpha);
    return `A${alpha}`;
  }

  missingCharacters(): string[] {
    return [...new Set([...this.fonts.values()].flatMap((font) => font.missingCharacters()))];
  }

  write(): void {
    const { file } = this;
    const fonts = Array.from(this.fonts.values(), (font) => `/${font.name} ${font.write(file)}`);
    const images = Array.from(this.images, ([name, image]) => `/${name} ${image}`);
    const opacities = Array.from(this.opacities, (alpha) => {
      const part = (alpha / 255).toFixed(3);
      return `/A${alpha}<</ca ${part}/CA ${part}>>`;
    });
    file.dictionary(
      `/Font<<${fonts.join('')}>>/XObject<<${images.join('')}>>/ExtGState<<${opacities.join('')}>>`,
      this.reference,
    );
  }
}
