import { format } from 'prettier';
import { expect, it } from 'vitest';
import { allMembers } from '../../src/reports/java/library/index.ts';
import type { Member } from '../../src/reports/java/library/member.ts';
import { qualifiedName } from '../../src/reports/java/types.ts';

const introduction = `# Report expressions

<!-- Generated from src/reports/java/library. To update it: npx vitest run test/docs -u -->

A report's expressions are Java. The toolchain interprets them with Java's types and results, so it needs no Java.

\`\`\`java
$F{discount} == null ? BigDecimal.ZERO : $F{price}.multiply($F{discount}).setScale(2, RoundingMode.HALF_UP)
"Printed on " + new SimpleDateFormat("d MMMM yyyy").format(new Date())
\`\`\`

An expression may use literals, \`$F{}\`, \`$P{}\` and \`$V{}\`, every operator that does not assign, casts, \`instanceof\`, and
[the classes below](#classes). A class goes by its simple or its qualified name, with no import. An expression can reach nothing
else: no file, no network and no class of your own. The compiler names whatever is not supported, with its line.

## Patterns

A text field's \`pattern\` is that of \`DecimalFormat\` for a number, and that of \`SimpleDateFormat\` for a date. Any other value
ignores it. As in Java, a number pattern rounds a half to the even digit, while \`String.format\` rounds it up.

| Pattern | Shows |
| --- | --- |
| \`#,##0.00;(#)\` | \`(1,234.50)\` |
| \`0.0%\` | \`25.6%\` |
| \`dd/MM/yyyy HH:mm\` | \`30/12/2024 14:05\` |
| \`long,hide\` | \`December 30, 2024\` |

## Groovy

With \`language="groovy"\`, the same classes work under Groovy's rules. \`7 / 2\` and \`0.1\` are BigDecimals, the arithmetic operators
take any number, \`==\` and \`<\` compare values, and null, zero and empty text are false. Single quotes, \`?:\`, \`?.\` and properties
such as \`date.time\` work. Closures, lists, \`$\` within a text, arithmetic on dates, and the methods that Groovy adds to Java's
classes are not supported.

## Differences from Java

- \`==\` between two objects, such as two Strings, compares their values. Java asks whether they are one object, which is seldom
  what the author meant, so the compiler warns. Write \`equals\`.
- The report's locale and time zone stand in for Java's defaults.
- The names of months, the separators and the date styles are those of Node's locale data, so a comma or an abbreviation may differ.
- A float or a double prints with the fewest digits that identify it, as in Java 19 and later.
- Days before 1582 follow the Gregorian calendar.
- Expressions nest at most 250 deep. A text has at most 1,000,000 characters, and a number at most 10,000 digits.

## Classes

Each class also has the members of those that it extends. \`NumberFormat\` and \`DateFormat\` have those of \`DecimalFormat\` and
\`SimpleDateFormat\`, \`GregorianCalendar\` those of \`Calendar\`, and \`StringBuffer\` those of \`StringBuilder\`.
`;

function signature({ owner, isStatic, name, parameters, isVariadic }: Member): string {
  const list = `${parameters?.map(({ type }) => type).join(', ')}${isVariadic ? '...' : ''}`;
  if (name === '[]') return `[${list}]`;
  const start = name === 'new' ? `new ${owner}` : isStatic && owner ? `${owner}.${name}` : name;
  return parameters ? `${start}(${list})` : start;
}

it('lists every member that an expression can use', async () => {
  const members = allMembers();
  const listed = (owner: Member['owner']) =>
    members
      .filter((member) => member.owner === owner)
      .map((member) => `\`${signature(member)}\``)
      .join(', ');
  const owners = new Set(members.flatMap(({ owner }) => owner ?? []));
  const page = [
    introduction,
    ...Array.from(owners, (owner) => `### ${qualifiedName(owner)}\n\n${listed(owner)}\n`),
    "## JasperReports' functions\n\nMost of these give null for a null argument. `IF` evaluates both of its branches, where `?:` does not.\n",
    `${listed(undefined)}\n`,
  ];
  const text = await format(page.join('\n'), { parser: 'markdown' });
  await expect(text).toMatchFileSnapshot('../../docs/report-expressions.md');
});
