import { readUserRules, readViews } from '../../database/index.ts';
import type { AppFunction, ProgramForm } from '../../model/index.ts';
import type { Catalogue } from '../sql/tables.ts';
import type { Code, Context, LinkedApp, Ports } from './context.ts';
import { loader } from './linker.ts';
import { LoadedApp, type LoadOptions } from './loaded-app.ts';
import { transaction, type TransactionOptions } from './transaction.ts';

export interface RuntimeOptions extends LoadOptions {
  readonly ports?: Ports;
  /** Code to run in place of some functions, by their index. None of those may be pure. */
  readonly substitutes?: ReadonlyMap<number, Code>;
}

/** An app, ready to run on a database. It holds no state of any transaction. */
export class Runtime extends LoadedApp implements LinkedApp {
  readonly ports: Ports;
  private readonly loaders: Record<ProgramForm, (index: number) => Code>;

  constructor(
    override readonly options: RuntimeOptions,
    catalogue: Catalogue,
  ) {
    super(options, catalogue);
    const { app, ports = {}, substitutes } = options;
    this.ports = ports;
    const load = (form: ProgramForm) => loader(app.program, form, this.shapes, ports, substitutes);
    this.loaders = { fast: load('fast'), yielding: load('yielding') };
  }

  transaction<T>(options: TransactionOptions, work: (context: Context) => Promise<T>): Promise<T> {
    return transaction(this, options, work);
  }

  code({ index }: AppFunction, form: ProgramForm): Code {
    return this.loaders[form](index);
  }
}

export async function createRuntime(options: RuntimeOptions): Promise<Runtime> {
  const { database } = options;
  const catalogue = { views: await readViews(database), userRules: await readUserRules(database) };
  return new Runtime(options, catalogue);
}
