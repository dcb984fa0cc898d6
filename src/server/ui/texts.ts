import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import {
  fallbackLocale,
  type Language,
  type BuiltInTexts,
  type Translator,
  translatorFor,
} from '../../model/index.ts';

export const uiTexts = {
  'page.skip': 'Skip to the content',
  'page.not_kept': 'What you entered while the page was loading was not kept. Enter it again.',
  'page.not_pressed':
    'The page was still loading, so your last press was not carried out. Press it again.',
  'page.offline': 'The server could not be reached. Check your connection and try again.',
  'page.failed': 'The server could not do that. Please try again.',
  'page.close': 'Close',
  'page.done': 'Done',
  'menu.title': 'Menu',
  'menu.account': 'Account',
  'menu.switch_role': 'Switch role',
  'menu.profile': 'Your profile',
  'menu.sign_out': 'Sign out',
  'confirm.title': 'Are you sure?',
  'confirm.yes': 'Confirm',
  'confirm.no': 'Cancel',
  'field.show_password': 'Show the password',
  'combobox.type': 'Type to search',
  'combobox.search': 'Search',
  'combobox.search_in': 'Search in {label}',
  'combobox.find': 'Find',
  'combobox.options': 'Options',
  'combobox.more': 'Show more',
  'combobox.first': 'The first {count} are listed. Search to find others.',
  'combobox.first_matches': 'The best {count} matches are listed. Type more to narrow them.',
  'combobox.all': 'Matches: {count}',
  'combobox.none': 'Nothing matches “{text}”.',
  'columns.earlier': 'Earlier columns',
  'columns.more': 'More columns',
  'pager.range': '{first}–{last} of {total}',
  'pager.first': 'First page',
  'pager.previous': 'Previous page',
  'pager.next': 'Next page',
  'pager.last': 'Last page',
} as const;

/** `Document` provides it. A fragment that is rendered alone must be given it too. */
export const LanguageContext = createContext<Language>({
  translations: new Map(),
  locale: fallbackLocale,
});

export function useTexts<Key extends string>(texts: BuiltInTexts<Key>): Translator<Key> {
  return translatorFor(texts, useContext(LanguageContext));
}
