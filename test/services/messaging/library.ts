import { standIn, type Answer } from '../../support/provider.ts';

/** A lending library that writes to its members. */
export const library = {
  'model/Model.mez': `
    @Role("Member") persistent object Member { string name; string phone; }
    persistent object Heard { uuid sms; int attempt; bool success; bool done; }`,
  'services/Post.mez': `unit Post;
    uuid join(string name) { Member m = Member:new(); m.name = name; m.save(); return m._id; }
    uuid text(string phone, string words) {
      Member m = Member:new();
      m.phone = phone;
      return Mez:sms(m, "phone", "words");
    }
    void textAndFail(string phone) { text(phone, "never"); mail("never@example.org", "never"); throw "No."; }
    void mail(string to, string words) { Mez:email(to, "about", "subject", "body"); }
    void mailMember(uuid id, string words) { Mez:email(Member:read(id), "about", "subject", "body"); }
    void mailReport(string to, string words) {
      join(words);
      Mez:email(to, "about", "subject", "body", "loans/overdue.jrxml");
    }
    void mailMembers(string to, string words) {
      Mez:emailCsv(to, "about", "subject", "body", Member:equals(name, words), "name");
    }
    void notifyAll(string words) {
      Member[] members = Member:equals(name, words);
      members.notify("about", "due", "subject", "body");
    }
    @OnSmsResultUpdate
    void hear(__sms_result__ result) {
      Heard heard = Heard:new();
      heard.sms = result.smsId;
      heard.attempt = result.attempt;
      heard.success = result.success;
      heard.done = result.doneProcessing;
      heard.save();
    }`,
  'web-app/lang/en.lang': [
    'about = Reminder',
    'words = {words}',
    'due = Due: {words}',
    'subject = About {words}',
    'body = <p>Please return <b>{words}</b>.</p>',
  ].join('\n'),
  'web-app/lang/fr.lang': 'due = À rendre : {words}',
};

export const secrets = { AFRICASTALKING_API_KEY: 'at-key', TWILIO_AUTH_TOKEN: 'twilio-token' };

export const recipient = (statusCode: number, status: string, messageId = 'ATXid_1'): Answer => [
  201,
  {
    SMSMessageData: {
      Message: 'Sent to 1/1',
      Recipients: [{ statusCode, status, messageId }],
    },
  },
];

/** Both SMS providers. A message gets the answers scripted for its text in turn, and then succeeds. */
export async function smsProvider() {
  const scripts = new Map<string, Answer[]>();
  const twilioUser = `Basic ${btoa(`AC123:${secrets.TWILIO_AUTH_TOKEN}`)}`;
  const { url, requests } = await standIn(({ path, headers, form }) => {
    const scripted = scripts.get(form.message ?? form.Body ?? '')?.shift();
    if (path === '/version1/messaging') {
      if (headers.apikey !== secrets.AFRICASTALKING_API_KEY || form.username !== 'library')
        return [401, 'The supplied authentication is invalid'];
      return scripted ?? recipient(101, 'Success');
    }
    if (path !== '/2010-04-01/Accounts/AC123/Messages.json') return [404, 'Not found'];
    if (headers.authorization !== twilioUser)
      return [401, { code: 20003, message: 'Authenticate' }];
    return scripted ?? [201, { sid: 'SM1', status: 'queued' }];
  });
  return {
    script: (text: string, ...answers: Answer[]) => scripts.set(text, answers),
    got: (text: string) =>
      requests.map(({ form }) => form).filter((form) => (form.message ?? form.Body) === text),
    /** The only way in which tests choose an SMS driver, so that none can reach a real address. */
    settings: (driver: string, more = {}, publicUrl?: string) => ({
      'helium.json': JSON.stringify({
        publicUrl,
        sms: {
          driver,
          from: 'LIBRARY',
          retrySeconds: 0,
          ...more,
          africasTalking: { username: 'library', baseUrl: url },
          twilio: { accountSid: 'AC123', baseUrl: `${url}/` },
        },
      }),
    }),
  };
}
