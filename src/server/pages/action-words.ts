/** What an action is for, as far as the words of its function's name and of its label tell. */
import { type Action, wordsOfName } from '../../model/index.ts';

export function wordsOfAction(action: Action, label: string): string[] {
  return [...wordsOfName(action.function?.name ?? ''), ...wordsOfName(label)];
}

/** A "Cancel" often has nothing to undo, since nothing was bound, and counts on the form's reset. */
export function discardsEdits(action: Action, label: string): boolean {
  // On a row, "Cancel" is about that row's object.
  if ('binding' in action && action.binding) return false;
  return wordsOfAction(action, label).some((word) =>
    /^(cancel|clear|reset|discard|undo|revert)$/.test(word),
  );
}
