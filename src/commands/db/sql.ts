import { Args } from '@oclif/core';
import { buffer } from 'node:stream/consumers';
import { DatabaseCommand } from '../../cli/database-command.ts';
import { formatSqlResult, locateSqlFailure } from '../../cli/sql-output.ts';
import { printable } from '../../cli/terminal.ts';
import { runSql, sqlRecords } from '../../database/index.ts';
import { decodeText } from '../../project/index.ts';

export default class DbSql extends DatabaseCommand {
  static override summary = "Run SQL in the app's schema, in one transaction, and show the rows";

  static override examples = [
    'helium db sql "select count(*) from patient"',
    'helium db sql - < corrections.sql',
  ];

  static override args = {
    text: Args.string({
      description: 'One or more statements, or - to read them from standard input.',
      required: true,
      ignoreStdin: true,
    }),
  };

  async run() {
    const { args, flags } = await this.parse(DbSql);
    const project = this.openProject(flags);
    const text =
      args.text === '-' ? decodeText(await buffer(process.stdin), 'standard input') : args.text;
    const results = await this.withDatabase(project, flags, (database) =>
      runSql(database, text, (notice) => this.progress(printable(notice))),
    ).catch((error: unknown) => {
      throw locateSqlFailure(error, text);
    });

    if (!this.jsonEnabled()) {
      for (const result of results) this.log(formatSqlResult(result));
      return {};
    }
    const lastQuery = results.findLast(({ columns }) => columns.length > 0);
    return {
      rows: lastQuery ? sqlRecords(lastQuery) : [],
      statements: results.map(({ command, rowCount }) => ({ command, rowCount })),
    };
  }
}
