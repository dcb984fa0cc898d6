import { Args, Flags } from '@oclif/core';
import { StoreCommand } from '../../cli/store-command.ts';
import { Failure } from '../../model/index.ts';
import { addCountryCode, identityStore, tablesOf } from '../../services/identities/index.ts';
import { isCountryCode } from '../../services/phone-numbers/index.ts';

export default class UserAddCountryCode extends StoreCommand {
  static override summary = 'Store a country code with each user who has only national digits';

  static override description =
    'Such a user otherwise follows "sms.countryCode", so a change of it would give their account to the same digits in another country. Nothing is sent, and passwords and sessions stay. Run it once no server of 0.1.0 is left.';

  static override examples = ['helium user add-country-code 254 --dry-run'];

  static override args = {
    code: Args.string({
      description: "The calling code of those users' country.",
      required: true,
      ignoreStdin: true,
    }),
  };

  static override flags = {
    'dry-run': Flags.boolean({ summary: 'List the changes, and make none.', default: false }),
  };

  async run() {
    const { args, flags } = await this.parse(UserAddCountryCode);
    const code = args.code.replace(/^\+/, '');
    if (!(await isCountryCode(code)))
      throw new Failure(`No country has the calling code "${args.code}".`, {
        remedy: 'Give its digits, such as 254 for Kenya.',
      });
    const dryRun = flags['dry-run'];
    const result = await this.withStore(identityStore, flags, (database) => {
      const setCode = this.openProject(flags).settings.sms.countryCode;
      return addCountryCode(tablesOf(database), code, { setCode, dryRun });
    });
    for (const { from, to } of result.changed)
      this.log(`${from} ${dryRun ? 'would become' : 'is now'} ${to}.`);
    for (const { mobile, with: other } of result.shared)
      this.log(
        `${mobile} stays, since the user ${other} has the same number. Invite the role objects of one of them under the other's digits.`,
      );
    if (result.changed.length + result.shared.length === 0)
      this.log(`No user has a national number of +${code}.`);
    return result;
  }
}
