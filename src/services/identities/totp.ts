/** An authenticator app's codes (RFC 6238), with the parameters that every app has: SHA-1, six digits, 30 seconds. */

/** 160 bits, in base32. */
export async function newTotpSecret(): Promise<string> {
  const { Secret } = await import('otpauth');
  return new Secret({ size: 20 }).base32;
}

/** What the app reads from a QR code. A colon would be taken to end the issuer. */
export async function totpAddress(secret: string, appName: string, mobile: string) {
  const { TOTP } = await import('otpauth');
  const issuer = Array.from(appName.replaceAll(':', '')).slice(0, 40).join('');
  return new TOTP({ secret, issuer, label: mobile }).toString();
}

/** The period whose code this is: the present one or, for a phone whose clock is out, one next to it. */
export async function periodOf(code: string, secret: string): Promise<number | undefined> {
  const { Secret, TOTP } = await import('otpauth');
  const timestamp = Date.now();
  const drift = TOTP.validate({
    token: code,
    secret: Secret.fromBase32(secret),
    timestamp,
    window: 1,
  });
  return drift === null ? undefined : TOTP.counter({ timestamp }) + drift;
}
