import { deletionsStore, type Deployment, type Script, type Store } from '../database/index.ts';
import type { App } from '../model/index.ts';
import type { Settings } from '../project/index.ts';
import { visitsStore } from '../runtime/serialization/snapshots/store.ts';
import { apiUsersStore } from '../services/api-users/store.ts';
import { credentialsStore } from '../services/credentials/store.ts';
import { identityStore } from '../services/identities/store.ts';
import { conversationStore } from '../services/messaging/conversation-store.ts';
import { inboxStore } from '../services/messaging/inbox.ts';
import { outboxStore } from '../services/messaging/outbox.ts';
import { paymentsStore } from '../services/payments/store.ts';
import { faultsStore } from '../services/providers/faults.ts';
import { queueAccessStore, queueStore } from '../services/queue/store.ts';
import { scheduleStore } from '../services/schedules/store.ts';
import { ussdStore } from '../services/ussd/store.ts';

/** The toolchain's own tables that a running app needs. Every migration brings them up to date. */
const stores: readonly Store[] = [
  deletionsStore,
  identityStore,
  visitsStore,
  apiUsersStore,
  queueStore,
  queueAccessStore,
  outboxStore,
  inboxStore,
  conversationStore,
  scheduleStore,
  paymentsStore,
  faultsStore,
  ussdStore,
  credentialsStore,
];

/** What a database must be migrated to before it can run this app. */
export function deploymentOf(
  { app, scripts }: { readonly app: Pick<App, 'model'>; readonly scripts: readonly Script[] },
  { preventSchemaGeneration, database: { derivedIndexes } }: Settings,
): Deployment {
  return { model: app.model, scripts, stores, preventSchemaGeneration, derivedIndexes };
}
