/** The settings of schedules, messages and outbound calls. Their secrets are in the environment. */
import { isEmailAddress } from '../model/index.ts';
import {
  baseUrl,
  callingCode,
  group,
  list,
  withDriverRequirements,
  oneOf,
  text,
  wholeNumber,
  withDefault,
  yesOrNo,
} from './setting-types.ts';

const line = (what: string) => text(`${what}, in quotes and on one line`);

export function scheduleSettings() {
  return group({
    catchUpMinutes: withDefault(60, wholeNumber(0, 44_640)),
    // graphile-worker gives a job to another worker after four hours, whatever the first is doing.
    runSeconds: withDefault(600, wholeNumber(1, 10_800)),
  });
}

function delivery() {
  return {
    sendInDevelopment: withDefault(false, yesOrNo()),
    attempts: withDefault(10, wholeNumber(1, 100)),
    retrySeconds: withDefault(30, wholeNumber(0, 3600)),
    timeoutSeconds: withDefault(20, wholeNumber(1, 300)),
    keepDays: withDefault(30, wholeNumber(1, 3650)),
  };
}

export function smsSettings() {
  const settings = group({
    driver: oneOf('outbox', 'africas-talking', 'twilio'),
    from: line('a number, a short code or a sender id'),
    countryCode: callingCode(),
    ...delivery(),
    africasTalking: group({
      username: line("the name of an Africa's Talking application"),
      baseUrl: withDefault('https://api.africastalking.com', baseUrl()),
    }),
    twilio: group({
      accountSid: text('an account SID, which starts with AC', (sid) => /^AC\w+$/.test(sid)),
      baseUrl: withDefault('https://api.twilio.com', baseUrl()),
    }),
  });
  return withDriverRequirements(settings, ({ driver, from, africasTalking, twilio }) => {
    if (driver === 'twilio') return { from, 'twilio.accountSid': twilio.accountSid };
    return driver === 'africas-talking'
      ? { 'africasTalking.username': africasTalking.username }
      : {};
  });
}

export function emailSettings() {
  const address = text('an address, such as "clinic@example.org"', isEmailAddress);
  const settings = group({
    driver: oneOf('outbox', 'smtp'),
    from: address,
    fromName: line('a name'),
    replyTo: address,
    ...delivery(),
    smtp: group({
      host: text('a host name, with no scheme or port', (host) =>
        /^[\w.-]+$|^[\da-f:]+$/i.test(host),
      ),
      port: wholeNumber(1, 65_535),
      security: withDefault('starttls', oneOf('starttls', 'tls', 'none')),
      user: line('a user name'),
      clientName: text('a host name, such as "app.example.org"', (name) => /^[\w.-]+$/.test(name)),
    }),
  });
  return withDriverRequirements(settings, ({ driver, from, smtp }) =>
    driver === 'smtp' ? { from, 'smtp.host': smtp.host } : {},
  );
}

export function outboundSettings() {
  const host = text(
    'a host with no scheme or path, such as "api.example.org", "*.example.org" or "10.0.0.5:8443"',
    (entry) =>
      /^(\*\.)?[^\s*/\\@?#]+$/.test(entry) && URL.canParse(`https://${entry.replace('*.', '')}`),
  );
  return group({
    allowedHosts: list(host),
    timeoutSeconds: withDefault(12, wholeNumber(1, 300)),
    replyMegabytes: withDefault(10, wholeNumber(1, 200)),
  });
}
