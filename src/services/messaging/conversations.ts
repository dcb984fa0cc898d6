/** A conversation gives one id to the exchange of SMS with a number, until the program ends it. */
import { randomUUID } from 'node:crypto';
import { platformName } from '../../database/index.ts';
import type { conversationBuiltIns } from '../../model/index.ts';
import {
  type Context,
  type Entity,
  parseUuid,
  type Phrase,
  type PortImplementations,
  translate,
} from '../../runtime/index.ts';
import { internationalNumber, parseMobile } from '../phone-numbers/index.ts';
import { numberOf } from './built-ins.ts';
import { sendSms } from './enqueue.ts';

/** A conversation that is never ended must not grow without limit. */
const rememberedMessages = 100;

const tableOf = ({ runtime }: Context) =>
  platformName(runtime.database.schema, 'sms_conversations');

export function conversationPort(
  countryCode: string | undefined,
): PortImplementations<typeof conversationBuiltIns> {
  /** A gateway and an attribute may spell one number differently. */
  async function normalised(text: string): Promise<string> {
    const number = (await internationalNumber(text, countryCode)) ?? parseMobile(text);
    return number ?? text.replaceAll('\0', '');
  }

  async function send(
    context: Context,
    recipient: Entity,
    attribute: string,
    text: Phrase,
    conversation: string,
  ): Promise<string> {
    const to = numberOf(context, recipient, attribute);
    const smsId = await sendSms(context, { to, text: translate(context, text) });
    if (conversation === 'false' || to === '') return smsId;
    const client = await context.session.begin();
    await client.query(
      `INSERT INTO ${tableOf(context)} AS open VALUES ($1, coalesce($2::uuid, $3), ARRAY[$4::uuid])
     ON CONFLICT (number) DO UPDATE
     SET id = coalesce($2, open.id), sms_ids = ($4::uuid || open.sms_ids)[:${rememberedMessages}]`,
      [await normalised(to), parseUuid(conversation), randomUUID(), smsId],
    );
    return smsId;
  }

  /** The key is a number, a conversation's id, or the id of an SMS in it. */
  async function onConversation(
    context: Context,
    verb: 'SELECT id' | 'DELETE',
    key: string | null,
  ) {
    if (key === null) return [];
    const id = parseUuid(key);
    const client = await context.session.begin();
    const { rows } = await client.query<{ id: string }>(
      `${verb} FROM ${tableOf(context)}
     WHERE ${id === null ? 'number = $1' : 'id = $1 OR sms_ids @> ARRAY[$1::uuid]'}`,
      [id ?? (await normalised(key))],
    );
    return rows;
  }

  return {
    'Mez:sms#conversation': (context, recipient, attribute, text, conversation) =>
      send(context, recipient, attribute, text, conversation ?? 'false'),
    'MezSms:send': (context, recipient, attribute, text, conversation) =>
      send(context, recipient, attribute, text, conversation ?? 'true'),
    'MezSms:getConversationId': async (context, key) =>
      (await onConversation(context, 'SELECT id', key))[0]?.id ?? null,
    'MezSms:endConversation': (context, key) => onConversation(context, 'DELETE', key),
  };
}
