/** A PNG of one pixel, in base64. */
export const pixel =
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mOcPm/ZfwAF3ALcbLiQlwAAAABJRU5ErkJggg==';
