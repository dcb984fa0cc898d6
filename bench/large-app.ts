/** The files of an app of about this many lines: for each 250, an object, a unit with REST functions and messages. */
export function largeApp(lines: number): Record<string, string> {
  const parts = Array.from({ length: Math.ceil(lines / 250) }, (_, n) => n);
  return {
    'model/Rules.mez': 'enum GRADE { Low, High }\nvalidator named { notnull(); maxlen(80); }\n',
    'web-app/lang/en.lang': `named = A name is needed\n${parts.map((n) => `lot${n}.heavy = {total} is too much\n`).join('')}`,
    ...Object.fromEntries(parts.map((n) => [`model/Lot${n}.mez`, objectFile(n)])),
    ...Object.fromEntries(parts.map((n) => [`services/Lots${n}.mez`, unitFile(n, 0)])),
  };
}

function objectFile(n: number): string {
  return `persistent object Lot${n} {
    @named("named")
    string name;
    int sacks;
    decimal weight;
    date packed;
    GRADE grade;
    @ManyToOne
    Lot${Math.floor(n / 2)} source via parts${n};
}
`;
}

/** `GET v<n>/version` answers the given number. */
export function unitFile(n: number, version: number): string {
  const functions = Array.from(
    { length: 9 },
    (_, k) => `
// Weighs the lots that have enough sacks.
json summary${k}(int least, string prefix) {
    Lot${n}[] lots = Lot${n}:and(greaterThan(sacks, least), beginsWith(name, prefix));
    decimal total = 0;
    foreach (Lot${n} lot: lots) {
        if (lot.grade == GRADE.High && lot.source != null) {
            total = total + price${k}(lot.weight, lot.sacks);
        } else {
            lot.packed = Date:addDays(Mez:today(), ${k});
        }
    }
    if (total > 1000) {
        Mez:alertWarn("lot${n}.heavy");
    }
    json result = "{}";
    result.jsonPut("label", String:concat(prefix, ": ", total));
    return result;
}

decimal price${k}(decimal weight, int sacks) {
    if (sacks == null) {
        return 0;
    }
    return weight * sacks + Lots${Math.floor(n / 2)}:version();
}
`,
  );
  return `unit Lots${n};

@GET("v${n}/version")
int version() {
    return ${version};
}
${functions.join('')}`;
}
