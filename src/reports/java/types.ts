/** The Java types that an expression can have. A class goes by its simple name where that is clear. */

/** Each class with its package, and then every class or interface above it, nearest first. */
const classes = {
  Object: ['java.lang'],
  Comparable: ['java.lang'],
  CharSequence: ['java.lang'],
  String: ['java.lang', 'CharSequence', 'Comparable'],
  StringBuilder: ['java.lang', 'CharSequence'],
  Boolean: ['java.lang', 'Comparable'],
  Character: ['java.lang', 'Comparable'],
  Number: ['java.lang'],
  Byte: ['java.lang', 'Number', 'Comparable'],
  Short: ['java.lang', 'Number', 'Comparable'],
  Integer: ['java.lang', 'Number', 'Comparable'],
  Long: ['java.lang', 'Number', 'Comparable'],
  Float: ['java.lang', 'Number', 'Comparable'],
  Double: ['java.lang', 'Number', 'Comparable'],
  Math: ['java.lang'],
  System: ['java.lang'],
  BigDecimal: ['java.math', 'Number', 'Comparable'],
  BigInteger: ['java.math', 'Number', 'Comparable'],
  RoundingMode: ['java.math'],
  MathContext: ['java.math'],
  Date: ['java.util', 'Comparable'],
  'java.sql.Date': ['', 'Date', 'Comparable'],
  Time: ['java.sql', 'Date', 'Comparable'],
  Timestamp: ['java.sql', 'Date', 'Comparable'],
  Calendar: ['java.util', 'Comparable'],
  TimeZone: ['java.util'],
  Locale: ['java.util'],
  UUID: ['java.util', 'Comparable'],
  Objects: ['java.util'],
  Arrays: ['java.util'],
  List: ['java.util'],
  Map: ['java.util'],
  SimpleDateFormat: ['java.text'],
  DecimalFormat: ['java.text'],
  DecimalFormatSymbols: ['java.text'],
  DateFormatSymbols: ['java.text'],
  MessageFormat: ['java.text'],
  'String[]': [''],
  'byte[]': [''],
} as const;

export type ClassName = keyof typeof classes;

/** Classes that behave here as the class that stands for them. */
const aliases: Readonly<Record<string, ClassName>> = {
  'java.lang.StringBuffer': 'StringBuilder',
  'java.util.GregorianCalendar': 'Calendar',
  'java.util.Collection': 'List',
  'java.util.ArrayList': 'List',
  'java.util.HashMap': 'Map',
  'java.text.DateFormat': 'SimpleDateFormat',
  'java.text.NumberFormat': 'DecimalFormat',
  'java.lang.String[]': 'String[]',
  '[B': 'byte[]',
};

export const boxes = {
  boolean: 'Boolean',
  char: 'Character',
  byte: 'Byte',
  short: 'Short',
  int: 'Integer',
  long: 'Long',
  float: 'Float',
  double: 'Double',
} as const;

export type Primitive = keyof typeof boxes;

/** `null` is the type of the literal alone. */
export type JavaType = ClassName | Primitive | 'null';

export function qualifiedName(type: JavaType): string {
  const home = isClass(type) ? classes[type][0] : '';
  return home === '' ? type : `${home}.${type}`;
}

let byName: Map<string, ClassName> | undefined;

/** The type of a simple or qualified class name. There is none for a class that is not supported. */
export function javaType(name: string): ClassName | undefined {
  byName ??= new Map([
    ...Object.keys(classes)
      .filter(isClass)
      .flatMap((type) => [[type, type] as const, [qualifiedName(type), type] as const]),
    ...Object.entries(aliases).flatMap(([alias, type]) => [
      [alias, type] as const,
      [alias.slice(alias.lastIndexOf('.') + 1), type] as const,
    ]),
  ]);
  return byName.get(name);
}

export function isClass(type: string): type is ClassName {
  return Object.hasOwn(classes, type);
}

export function isPrimitive(type: string): type is Primitive {
  return Object.hasOwn(boxes, type);
}

/** The class itself, then all that it extends or implements. */
export function lineage(type: ClassName): readonly ClassName[] {
  const [, ...above] = classes[type];
  return type === 'Object' ? [type] : [type, ...above, 'Object'];
}

export function isSubtype(type: JavaType, of: JavaType): boolean {
  if (type === of) return true;
  if (!isClass(of) || isPrimitive(type)) return false;
  return type === 'null' || of === 'Object' || classes[type].some((above) => above === of);
}

export function boxedType(type: JavaType): ClassName | 'null' {
  return isPrimitive(type) ? boxes[type] : type;
}

/** The primitive that the type is or wraps. */
export function unboxedType(type: JavaType): Primitive | undefined {
  if (isPrimitive(type)) return type;
  return Object.keys(boxes)
    .filter(isPrimitive)
    .find((primitive) => boxes[primitive] === type);
}

/** The nearest class of which both are subtypes. */
export function commonClass(a: JavaType, b: JavaType): ClassName | 'null' {
  const [first, second] = [boxedType(a), boxedType(b)];
  if (first === 'null') return second;
  return lineage(first).find((type) => isSubtype(second, type)) ?? 'Object';
}
