/** Says at once that a file is too large, and not after it has been sent. */
function checkSize({ target }: Event): void {
  if (!(target instanceof HTMLInputElement) || !target.dataset.mostBytes) return;
  const isTooLarge = (target.files?.[0]?.size ?? 0) > Number(target.dataset.mostBytes);
  target.setCustomValidity(isTooLarge ? (target.dataset.tooLarge ?? '') : '');
  if (!target.reportValidity()) target.value = '';
  else if (target.value !== '') delete target.dataset.held;
}

export function startDownloads(): void {
  for (const link of document.querySelectorAll<HTMLElement>('a[data-starts]')) {
    link.removeAttribute('data-starts');
    link.click();
  }
}

export function watchFiles(): void {
  document.addEventListener('change', checkSize);
  document.addEventListener('htmx:afterSettle', startDownloads);
}
