/** Chooses the face for a report's font, and measures text in it. A face is read when first used. */
import { Face } from './face.ts';
import { familyOf } from './families.ts';

export { type Face, visibleText } from './face.ts';
export { families, type Family, familyOf } from './families.ts';

export interface FaceChoice {
  /** As the report names it, such as `SansSerif` or `Times New Roman`. */
  readonly family: string;
  readonly bold: boolean;
  readonly italic: boolean;
}

const faces = new Map<string, Face>();
const chosen = new WeakMap<FaceChoice, Face>();

/** Pass the same object again: that is found quickest. */
export function faceFor(choice: FaceChoice): Face {
  let face = chosen.get(choice);
  if (!face) {
    const family = familyOf(choice.family);
    const key = [family, choice.bold, choice.italic].join();
    face = faces.get(key) ?? new Face(family, choice.bold, choice.italic);
    faces.set(key, face);
    chosen.set(choice, face);
  }
  return face;
}
