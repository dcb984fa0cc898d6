/** A message that the program shows to its user, with `Mez:alert` and its kin. */
export interface Alert {
  readonly level: 'info' | 'warning' | 'error';
  readonly text: string;
}
