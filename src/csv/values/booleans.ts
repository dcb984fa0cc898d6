import { CellDoubt, CellError } from '../csv-error.ts';

/** What every file may say. REDCap labels its check boxes with the last pair. */
const english = ['true/false', 'yes/no', 't/f', 'y/n', '1/0', 'checked/unchecked'];

/** Yes and no as people write them, and true and false as spreadsheets do, by language. */
const byLanguage: Partial<Record<string, string>> = {
  af: 'ja/nee waar/onwaar waar/vals j/n',
  am: 'አዎ/አይ አዎን/አይደለም',
  ar: 'نعم/لا صحيح/خطأ',
  bn: 'হ্যাঁ/না',
  cs: 'ano/ne pravda/nepravda',
  da: 'ja/nej sand/falsk j/n',
  de: 'ja/nein wahr/falsch j/n',
  el: 'ναι/όχι αληθές/ψευδές',
  es: 'sí/no verdadero/falso s/n v/f',
  fa: 'بله/خیر آری/نه',
  fi: 'kyllä/ei tosi/epätosi',
  fr: 'oui/non vrai/faux o/n v/f',
  ha: "eh/a'a ee/a’a",
  hi: 'हाँ/नहीं हां/नहीं',
  ht: 'wi/non',
  hu: 'igen/nem igaz/hamis',
  id: 'ya/tidak benar/salah',
  ig: 'ee/mba',
  it: 'sì/no vero/falso s/n v/f',
  ja: 'はい/いいえ',
  ko: '예/아니요 네/아니오',
  lg: 'yee/nedda ye/nedda',
  mg: 'eny/tsia',
  ms: 'ya/tidak benar/palsu',
  nb: 'ja/nei sann/usann j/n',
  nl: 'ja/nee waar/onwaar j/n',
  no: 'ja/nei sann/usann j/n',
  ny: 'inde/ayi eya/ayi',
  pl: 'tak/nie prawda/fałsz',
  pt: 'sim/não verdadeiro/falso s/n v/f',
  ro: 'da/nu adevărat/fals',
  ru: 'да/нет истина/ложь',
  rw: 'yego/oya',
  sn: 'hongu/kwete ehe/aiwa',
  so: 'haa/maya',
  sv: 'ja/nej sant/falskt j/n',
  sw: 'ndiyo/hapana ndio/la kweli/uongo',
  th: 'ใช่/ไม่ใช่ จริง/เท็จ',
  tr: 'evet/hayır doğru/yanlış evet/hayir doğru/yanliş',
  uk: 'так/ні істина/хибність',
  ur: 'ہاں/نہیں',
  vi: 'có/không đúng/sai',
  xh: 'ewe/hayi',
  yo: 'bẹ́ẹ̀ni/rárá',
  zh: '是/否',
  zu: 'yebo/cha',
};

/** People leave out accents, but the vowel signs of other scripts are part of the word. */
function wordKey(word: string): string {
  return word
    .toLowerCase()
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '');
}

function wordsOf(pairs: readonly string[]): [string, boolean][] {
  return pairs.flatMap((pair) =>
    pair.split('/').map((word, at): [string, boolean] => [wordKey(word), at === 0]),
  );
}

const valueFlag = (header: string) => `--value "${header}:WORD=true"`;

export function booleanReader(locale: string, header: string) {
  const pairs = byLanguage[locale.toLowerCase().split(/[-_]/)[0] ?? '']?.split(' ') ?? [];
  const words = new Map<string, boolean | CellDoubt<boolean>>(wordsOf([...pairs, ...english]));
  // N is no in English, but the initial of yes in Swahili.
  for (const [word, value] of wordsOf(pairs.slice(0, 1))) {
    const initial = word.charAt(0);
    if (words.get(initial) !== !value) continue;
    const predicate = `is read as ${String(!value)}, as in English, though it may stand for "${word}"`;
    const advice = {
      remedy: 'Write the whole word.',
      withFlag: `Say which with ${valueFlag(header)}.`,
    };
    words.set(initial, new CellDoubt(!value, 'initial', predicate, advice));
  }
  const usual = [...pairs.slice(0, 1), 'true/false', 'yes/no', 'y/n', '1/0'];
  const remedy = `Write ${usual.map((pair) => pair.replace('/', ' or ')).join(', ')}.`;
  const neither = new CellError('is neither true nor false', {
    remedy,
    withFlag: `${remedy} Or name its language with --locale, or its meaning with ${valueFlag(header)}.`,
  });
  return (cell: string) => words.get(cell) ?? words.get(wordKey(cell)) ?? neither;
}
