/** What JRXML may hold that changes nothing on a page, and so is passed over without a warning. */
import type { XmlNode } from './xml.ts';

const harmlessElements: ReadonlySet<string> = new Set([
  'property',
  'propertyExpression',
  'import',
  'parameterDescription',
  'fieldDescription',
  'variableDescription',
  // Every query runs on the app's database.
  'connectionExpression',
  // Links within a report, bookmarks and tooltips.
  'anchorNameExpression',
  'bookmarkLevelExpression',
  'hyperlinkAnchorExpression',
  'hyperlinkPageExpression',
  'hyperlinkTooltipExpression',
  'hyperlinkParameter',
]);

export const harmlessAttributes = new RegExp(
  `^(${[
    'xmlns(:.*)?|xsi:.*|uuid|key|name|class|nestedType|isForPrompting|orientation|fill',
    'pdfFontName|pdfEncoding|isPdfEmbedded|isUsingCache|isLazy|bookmarkLevel|hyperlinkTarget',
    'whenResourceMissingType',
  ].join('|')})$`,
);

/** Properties are hints for Java tools and exporters, but for those that set a style. */
export function isHarmless({ name, attributes }: XmlNode): boolean {
  return harmlessElements.has(name) && !attributes.name?.startsWith('net.sf.jasperreports.style.');
}
