const totalLabel = /^(?:(?:grand |sub-? ?)?tota(?:l|ls|al|le|ux)|sum|summe|gesamt|jumla):?$/i;

/** The label of a row that only adds up others: `Total`, then figures, with some cells left empty. */
export function labelOfTotal(cells: readonly (string | null)[]): string | undefined {
  const label = cells[0] || cells.find(Boolean);
  if (!label || label.length > 12 || !totalLabel.test(label)) return undefined;
  const figures = cells.filter(Boolean).slice(1);
  const isTotal =
    figures.length > 0 &&
    figures.length + 1 < cells.length &&
    figures.every((cell) => /^[-+(]?\d[\d\s.,]*\)?$/.test(cell ?? ''));
  return isTotal ? label : undefined;
}
