import { limits } from '../limits.ts';
import { LimitExceeded, ProgramError } from '../program-error.ts';
import type { UndoLog } from '../undo-log.ts';

function outOfBounds(index: number, length: number): never {
  const elements = length === 1 ? '1 element' : `${length} elements`;
  throw new ProgramError(`Index ${index} is out of bounds for a collection of ${elements}`);
}

export function elementAt<T>(items: readonly T[], index: number): T {
  return index >= 0 && index < items.length
    ? (items[index] as T)
    : outOfBounds(index, items.length);
}

export function checkInsertion({ length }: readonly unknown[], index: number): void {
  if (index < 0 || index > length) outOfBounds(index, length);
  if (length >= limits.collectionLength) {
    throw new LimitExceeded(
      `A collection cannot hold more than ${limits.collectionLength.toLocaleString('en')} elements`,
    );
  }
}

export function insertAt<T>(undo: UndoLog, items: T[], index: number, element: T): void {
  checkInsertion(items, index);
  undo.insertAt(items, index, element);
}

export function removeAt<T>(undo: UndoLog, items: T[], index: number): T {
  const element = elementAt(items, index);
  undo.removeAt(items, index);
  return element;
}
