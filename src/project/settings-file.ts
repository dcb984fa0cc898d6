import { parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import { Failure } from '../model/index.ts';
import { settingsFile } from './layout.ts';
import { settingsOf, type Settings } from './settings.ts';

const mistakes: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: 'this is not a number, true or false, and text must be in straight double quotes',
  PropertyNameExpected:
    'a name in double quotes should be here (no comma follows the last setting)',
  ValueExpected: 'a value should be here',
  ColonExpected: 'a colon should be here',
  CommaExpected: 'a comma is missing before this',
  CloseBraceExpected: 'a closing } is missing',
  CloseBracketExpected: 'a closing ] is missing',
  EndOfFileExpected: 'nothing may follow the last }',
  InvalidCommentToken: 'it cannot hold comments',
  UnexpectedEndOfString: 'this text has no closing quote',
  InvalidEscapeCharacter: 'a backslash is written as two',
};

/** The settings in the text of helium.json. With no text they are the defaults. */
export function parseSettings(text: string, folderName: string): Settings {
  const refuse = ({ offset }: { offset: number }, message: string, remedy?: string): never => {
    const lines = text.slice(0, offset).split('\n');
    const column = (lines.at(-1)?.length ?? 0) + 1;
    throw new Failure(message, {
      remedy,
      place: { file: settingsFile, line: lines.length, column },
    });
  };

  const errors: ParseError[] = [];
  let node: Node | undefined;
  try {
    node = parseTree(text, errors, { disallowComments: true, allowEmptyContent: true });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    refuse({ offset: 0 }, 'This file is nested too deeply to be settings.');
  }
  const [first] = errors;
  if (first) {
    const mistake = mistakes[printParseErrorCode(first.error)] ?? 'this cannot be read';
    refuse(first, `This is not valid JSON: ${mistake}.`);
  }
  return sharingCountryCode(settingsOf(folderName)({ name: '', node, refuse }));
}

/** Either country code serves for both. */
function sharingCountryCode(settings: Settings): Settings {
  const { sms, payments } = settings;
  return {
    ...settings,
    sms: { ...sms, countryCode: sms.countryCode ?? payments.countryCode },
    payments: { ...payments, countryCode: payments.countryCode ?? sms.countryCode },
  };
}
