import { sessionSettings, signInSettings, staticWidgetSettings } from './access-settings.ts';
import { paymentSettings } from './payment-settings.ts';
import { databaseSettings, retentionSettings, serverSettings } from './server-settings.ts';
import {
  emailSettings,
  outboundSettings,
  scheduleSettings,
  smsSettings,
} from './service-settings.ts';
import { group, text, wholeNumber, withDefault, yesOrNo } from './setting-types.ts';

/** Every key of helium.json. To add one, add a line here and a row to docs/settings.md. */
export function settingsOf(folderName: string) {
  return group({
    name: withDefault(folderName, text('a name, in quotes and on one line')),
    apiName: withDefault(
      folderName,
      text('one part of a URL: letters, digits, "-", "_" and "."', isApiName),
    ),
    publicUrl: text('a URL, such as "https://clinics.example.org"', isWebAddress),
    timeZone: withDefault('UTC', text('a time zone, such as "Africa/Johannesburg"', isTimeZone)),
    locale: withDefault('en', text('a locale, such as "en" or "en-ZA"', isLocale)),
    preventSchemaGeneration: withDefault(false, yesOrNo()),
    signIn: signInSettings(),
    sessions: sessionSettings(),
    staticWidgets: staticWidgetSettings(),
    limits: group({
      bodyMegabytes: withDefault(10, wholeNumber(1, 256)),
      queryRows: withDefault(1000, wholeNumber(1, 10_000_000)),
      requestSeconds: withDefault(300, wholeNumber(1, 3600)),
      runSeconds: withDefault(30, wholeNumber(1, 86_400)),
      reportPages: withDefault(2000, wholeNumber(1, 1_000_000)),
      reportSeconds: withDefault(60, wholeNumber(1, 86_400)),
      simultaneousReports: withDefault(2, wholeNumber(1, 100)),
      apiRequestsPerMinute: wholeNumber(1, 100_000_000),
      userRequestsPerMinute: wholeNumber(1, 100_000_000),
    }),
    map: group({
      tileUrl: text('a URL with {z}, {x} and {y} in it', isTileAddress),
      attribution: text('the credit that the tiles ask for, as plain text'),
    }),
    server: serverSettings(),
    database: databaseSettings(),
    retention: retentionSettings(),
    schedules: scheduleSettings(),
    sms: smsSettings(),
    email: emailSettings(),
    payments: paymentSettings(),
    outbound: outboundSettings(),
  });
}

export type Settings = ReturnType<ReturnType<typeof settingsOf>>;

export function isApiName(name: string): boolean {
  return /^\w[\w.-]*$/.test(name);
}

function isWebAddress(url: string): boolean {
  return /^https?:\/\/\S+$/.test(url) && URL.canParse(url);
}

/** Its host goes into a content security policy. */
function isTileAddress(url: string): boolean {
  return /^https?:\/\/(\{s\}\.)?[\w.-]+(:\d+)?\/(?=\S*\{z\})(?=\S*\{x\})\S*\{-?y\}\S*$/.test(url);
}

function isTimeZone(timeZone: string): boolean {
  // The first formatter of a process is slow to make, so the most common zone is accepted without
  // one.
  if (timeZone === 'UTC') return true;
  try {
    new Intl.DateTimeFormat('en', { timeZone });
    return true;
  } catch {
    return false;
  }
}

function isLocale(locale: string): boolean {
  return /^[a-z]{2,3}([-_][A-Z][a-z]{3})?([-_]([A-Z]{2}|\d{3}))?$/.test(locale);
}
