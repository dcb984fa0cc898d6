import { Args } from '@oclif/core';
import { StoreCommand } from '../../cli/store-command.ts';
import { counted } from '../../model/index.ts';
import { backlogStores, chooseFromBacklog, replay } from '../../services/messaging/backlog.ts';

export default class InboxReplay extends StoreCommand {
  static override summary = 'Give the app again what it has failed to handle';

  static override description =
    'A running server makes the calls. What has been handled is never run again.';

  static override examples = ['helium inbox replay'];

  static override args = {
    id: Args.string({
      description: 'As "helium inbox list" shows it. Default: all.',
      ignoreStdin: true,
    }),
  };

  async run() {
    const { args, flags } = await this.parse(InboxReplay);
    const replayed = await this.withStore(backlogStores, flags, async (database) => {
      const entries = await chooseFromBacklog(database, args.id);
      await replay(database, entries);
      return entries.length;
    });
    this.log(
      replayed > 0
        ? `A running server will try ${counted(replayed, 'message')} again.`
        : 'There is nothing to replay.',
    );
    return { replayed };
  }
}
