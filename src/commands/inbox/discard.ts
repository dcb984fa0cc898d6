import { Args, Flags } from '@oclif/core';
import { StoreCommand } from '../../cli/store-command.ts';
import { backlogStores, chooseFromBacklog, discard } from '../../services/messaging/backlog.ts';

export default class InboxDiscard extends StoreCommand {
  static override summary = 'Remove something from the inbox without giving it to the app';

  static override examples = ['helium inbox discard 0b6f3c1e-52d4-4a0e-9d57-7f1c2a9be410'];

  static override args = {
    id: Args.string({
      description: 'As "helium inbox list" shows it.',
      required: true,
      ignoreStdin: true,
    }),
  };

  static override flags = { yes: Flags.boolean({ summary: 'Do not ask first.' }) };

  async run() {
    const { args, flags } = await this.parse(InboxDiscard);
    await this.withStore(backlogStores, flags, async (database) => {
      for (const entry of await chooseFromBacklog(database, args.id)) {
        await this.confirm(`Discard ${entry.id} for good?`, flags);
        await discard(database, entry);
      }
    });
    this.log('It was discarded.');
    return { id: args.id };
  }
}
