import { type AssetPath, findImage } from '../../model/index.ts';
import { baseName } from '../source.ts';

export const imageFolder = 'web-app/images';
export const staticFolder = 'web-app/static';

/** The files that views can name. Of two with one name, the one nearer the top of its folder wins. */
export class Assets {
  /** By lower-case name, both with and without the extension. */
  readonly images = new Map<string, AssetPath>();
  /** By name, and by path within the folder. */
  readonly statics = new Map<string, AssetPath>();

  constructor(paths: readonly string[]) {
    const depth = (path: string) => path.split('/').length;
    for (const path of paths.toReversed().sort((a, b) => depth(b) - depth(a))) {
      // macOS may spell an accented name with combining marks.
      const name = path.normalize();
      const fileName = name.slice(name.lastIndexOf('/') + 1);
      if (path.startsWith(`${imageFolder}/`)) {
        this.images.set(baseName(name).toLowerCase(), path).set(fileName.toLowerCase(), path);
      } else if (path.startsWith(`${staticFolder}/`)) {
        this.statics.set(fileName, path).set(name.slice(staticFolder.length + 1), path);
      }
    }
  }

  image(name: string): AssetPath | undefined {
    return findImage(this.images, name);
  }

  static(name: string): AssetPath | undefined {
    return this.statics.get(name.normalize());
  }

  imageNames(): string[] {
    return [...new Set(this.images.values())].map(baseName);
  }
}
