/**
 * The last part of a callback's URL says what it answers. That includes the reissue, so that a
 * late or repeated rejection of an earlier request cannot be taken for one of the present request.
 */

/** `status` answers a poll, and `asked` answers `Mez:requestPaymentStatus`. */
export type CallbackTopic = 'result' | 'timeout' | 'status' | 'asked' | 'status-timeout';

export function formatTopic(topic: CallbackTopic, reissues: number): string {
  return reissues === 0 ? topic : `${topic}-${reissues}`;
}

export function parseTopic(text: string): { topic: string; reissues: number } {
  const [, topic = text, reissues = '0'] = /^(.+)-(\d+)$/.exec(text) ?? [];
  return { topic, reissues: Number(reissues) };
}
