import { twilioSignature } from '../../../src/services/messaging/index.ts';

export const publicUrl = 'https://app.invalid/desk/';

/** Posts a form as Twilio would to `signedUrl`, from behind a proxy that takes off the prefix. */
export function postAsTwilio(
  server: { url: string },
  path: string,
  form: Record<string, string>,
  { token = 'twilio-token', signedUrl = `https://app.invalid/desk${path}`, changes = {} } = {},
) {
  const signature = twilioSignature(token, signedUrl, new Map(Object.entries(form)));
  return fetch(server.url + path, {
    method: 'POST',
    headers: { 'x-twilio-signature': signature },
    body: new URLSearchParams({ ...form, ...changes }),
  });
}
