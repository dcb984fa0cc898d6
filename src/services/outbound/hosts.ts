/** `outbound.allowedHosts`: each entry is a host or `*.domain`, and may end in a port. */

/** With no list, any host is allowed. An entry with no port allows only the scheme's usual one. */
export function isAllowed(url: URL, allowedHosts: readonly string[] | undefined): boolean {
  if (!allowedHosts) return true;
  return allowedHosts.some((entry) => {
    // As a URL of the same scheme, it is spelt as the other is, and loses the same default port.
    const { host } = new URL(`${url.protocol}//${entry.replace(/^\*\./, '')}`);
    return entry.startsWith('*.') ? url.host.endsWith(`.${host}`) : url.host === host;
  });
}
