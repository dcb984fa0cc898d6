/** This is apart from the built-ins, so that a migration need not load the runtime. */
import type { Store } from '../../database/index.ts';

export const conversationStore: Store = {
  name: 'conversations',
  steps: [
    `CREATE TABLE sms_conversations (
  number text PRIMARY KEY,
  id uuid NOT NULL,
  sms_ids uuid[] NOT NULL
);
CREATE INDEX ON sms_conversations (id);
CREATE INDEX ON sms_conversations USING gin (sms_ids)`,
  ],
};
