import { StoreCommand } from '../../cli/store-command.ts';
import { formatTable, minuteOf } from '../../cli/table.ts';
import { backlogStores, readBacklog } from '../../services/messaging/backlog.ts';

export default class InboxList extends StoreCommand {
  static override summary =
    'List the inbound SMS and SMS results that the app has failed to handle';

  static override description = 'With --json, each SMS also has its text.';

  static override examples = ['helium inbox list'];

  async run() {
    const { flags } = await this.parse(InboxList);
    const entries = await this.withStore(backlogStores, flags, readBacklog);
    const rows = entries.map((each) => [
      each.id,
      minuteOf(each.received),
      each.kind === 'sms' ? `@ReceiveSms("${each.description ?? ''}")` : '@OnSmsResultUpdate',
      each.from ?? '',
      each.status,
      each.error?.split('\n')[0] ?? '',
    ]);
    this.log(
      rows.length > 0
        ? formatTable(['Id', 'Received (UTC)', 'For', 'From', 'Status', 'Error'], rows)
        : 'The app has handled everything that has arrived.',
    );
    return { entries };
  }
}
