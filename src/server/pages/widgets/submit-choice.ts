/** Chooses which of a view's submits is the primary button, and which ones the Enter key presses. */
import { wordsOfAction } from '../action-words.ts';
import type { ShownAction } from '../rendering/actions.tsx';

export interface Submit {
  readonly shown: ShownAction;
  /** Submits with no other kind of widget between them share a row. */
  readonly row: number;
}

const destroying = /^(delete|remove|void|discard|reject|decline)$/;
const undoing = /^(cancel|clear|reset|undo|back|previous)$/;

const wordsOf = ({ shown: { action, label } }: Submit) => wordsOfAction(action, label);

/** How likely it is to be what the form is for. Below zero, it takes something away or goes back. */
function rankOf(submit: Submit): number {
  const { tone } = submit.shown;
  if (tone === 'primary') return 4;
  const words = wordsOf(submit);
  if (tone === 'error' || tone === 'warning') return -1;
  if (tone === 'neutral') return 0;
  if (words.includes('save')) return 3;
  if (words.some((word) => destroying.test(word) || undoing.test(word))) return -1;
  return words.includes('submit') ? 2 : 1;
}

/** Of those that rank highest, the first in the last row, since a form ends with its main button. */
export function primaryOf(submits: readonly Submit[]): Submit | undefined {
  if (submits.length === 1) return submits[0];
  const top = Math.max(0, ...submits.map(rankOf));
  const best = submits.filter((submit) => rankOf(submit) === top);
  return best.find(({ row }) => row === best.at(-1)?.row);
}

/** Whether Enter presses it, in the fields that come before its row. */
export function isDefault(submit: Submit, submits: readonly Submit[]): boolean {
  const destroys = wordsOf(submit).some((word) => destroying.test(word));
  if ((submits.length > 1 || destroys) && rankOf(submit) < 0) return false;
  return primaryOf(submits.filter(({ row }) => row === submit.row)) === submit;
}
