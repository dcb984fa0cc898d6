import { note } from './entry.ts';

export const unusedDiagnostics = {
  'unused-function': note('No entry point reaches this function.', (name: string) => ({
    message: `${name} is never used`,
    hint: `delete it, or if you call it by hand, keep it with the comment "// helium run ${name}"`,
  })),
  'unused-view': note(
    'No menu item, and no function or view in use, leads to this view.',
    (name: string) => ({
      message: `Nothing leads to the view ${name}`,
      hint: `delete its file, give it a <menuitem>, or return DSL_VIEWS.${name} from an action`,
    }),
  ),
  'unused-translation': note(
    'No function, view or validator in use can ask for this key.',
    (key: string) => ({
      message: `The translation "${key}" is never used`,
    }),
  ),
  'use-unknown': note(
    'A function takes a key or a view from data, so any of them may be in use, and none is reported.',
    (name: string, what: 'view' | 'translation') => ({
      message: `${name} may use any ${what}, so none is reported as unused`,
      hint:
        what === 'view'
          ? 'the view that it returns comes from data, or is computed'
          : 'a key that it uses comes from data, or is computed; a constant prefix, as in "status." + code, narrows it',
    }),
  ),
};
