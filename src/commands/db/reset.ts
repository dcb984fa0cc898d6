import { Flags } from '@oclif/core';
import { DatabaseCommand } from '../../cli/database-command.ts';
import { describeChoice, resetDatabase } from '../../database/index.ts';

export default class DbReset extends DatabaseCommand {
  static override summary = "Delete the app's schema and all its data, sign-ins and credentials";

  static override examples = ['helium db reset', 'helium db reset --yes'];

  static override flags = {
    yes: Flags.boolean({ summary: 'Do not ask first.' }),
  };

  async run() {
    const { flags } = await this.parse(DbReset);
    const project = this.openProject(flags);
    const choice = this.chooseDatabase(project, flags);
    await this.confirm(`Delete all the app's data in ${describeChoice(choice)}?`, flags);
    const dropped = await this.withDatabase(project, flags, resetDatabase);
    this.log(
      dropped.length > 0
        ? `Deleted the schema ${choice.schema}. "helium migrate" makes it again.`
        : `There is no schema ${choice.schema}, so there was nothing to delete.`,
    );
    return { dropped };
  }
}
