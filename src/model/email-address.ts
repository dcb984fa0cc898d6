/** One plain address: nothing in it could add a recipient or a header to a message. */
export function isEmailAddress(text: string): boolean {
  return text.length <= 254 && /^[^\s\p{Control}@<>,;"]+@[^\s\p{Control}@<>,;"]+$/u.test(text);
}
