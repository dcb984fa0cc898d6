/** Puts an e-mail into its template. */
import { Failure } from '../../model/index.ts';
import { escapeHtml, textOfHtml } from './html.ts';
import type { OutboxMessage } from './outbox.ts';

/** The app, as its e-mail shows it. */
export interface EmailBranding {
  readonly name: string;
  readonly url: string;
  /** The paths of its assets. No other file is ever read. */
  readonly assets: readonly string[];
  readonly readText: (path: string) => string | undefined;
  readonly readBytes: (path: string) => Promise<Buffer>;
}

export interface RenderedEmail {
  readonly subject: string;
  readonly html: string;
  readonly text: string;
  /** Those that the HTML shows by `cid:`. */
  readonly images: readonly { readonly name: string; readonly content: Buffer }[];
  readonly missingImages: readonly string[];
}

// Tables and inline styles, because mail readers honour little else.
const builtInTemplate = `<!doctype html>
<html>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>\${subject}</title>
</head>
<body style="margin:0;padding:0;background:#f3f5f7">
<table role="presentation" width="100%" cellpadding="0" cellspacing="0" style="background:#f3f5f7">
<tr><td align="center" style="padding:32px 12px">
<table role="presentation" width="100%" cellpadding="0" cellspacing="0" style="max-width:600px;font-family:-apple-system,'Segoe UI',Roboto,Helvetica,Arial,sans-serif;color:#1d2733">
<tr><td dir="auto" style="padding:0 4px 12px;font-size:15px;font-weight:600;color:#4a5868">\${applicationInstanceName}</td></tr>
<tr><td dir="auto" style="padding:28px;background:#ffffff;border:1px solid #dde3e9;border-radius:8px;font-size:16px;line-height:1.55;word-break:break-word">
<h1 style="margin:0 0 16px;font-size:22px;line-height:1.3">\${subject}</h1>
\${body}
</td></tr>
</table>
</td></tr>
</table>
</body>
</html>
`;

function templateText({ assets, readText }: EmailBranding, name: string | null): string {
  const wanted = name ?? 'default';
  const path = assets.find(
    (asset) => /^web-app\/email-templates\/(?:.*\/)?(.*)\.html?$/i.exec(asset)?.[1] === wanted,
  );
  const text = path === undefined ? undefined : readText(path);
  if (text !== undefined || name === null) return text ?? builtInTemplate;
  throw new Failure(`There is no template "${name}" in web-app/email-templates.`);
}

export async function renderEmail(
  message: Pick<OutboxMessage, 'subject' | 'body' | 'template'>,
  branding: EmailBranding,
): Promise<RenderedEmail> {
  const [subject, body] = [message.subject ?? '', message.body ?? ''];
  const values = new Map([
    ['subject', escapeHtml(subject)],
    ['body', body],
    ['applicationInstanceName', escapeHtml(branding.name)],
    ['applicationInstanceUrl', escapeHtml(branding.url)],
  ]);
  // In one pass, so that nothing in a value is taken for a placeholder.
  const html = templateText(branding, message.template).replace(
    /\$\{(\w+)\}/g,
    (placeholder, name: string) => values.get(name) ?? placeholder,
  );

  // Users' text has no bare quotes, so it cannot ask for an image.
  const names = [...new Set(html.match(/(?<=["']cid:)[^"'<>]+/g))];
  const pathOf = (name: string) => `web-app/images/${name}`;
  const found = names.filter((name) => branding.assets.includes(pathOf(name)));
  const images = await Promise.all(
    found.map(async (name) => ({ name, content: await branding.readBytes(pathOf(name)) })),
  );
  const missingImages = names.filter((name) => !found.includes(name));
  return { subject, html, text: textOfHtml(body), images, missingImages };
}
