import type { GroupLayout } from './design.ts';
import type { Reader } from './reader.ts';
import type { XmlNode } from './xml.ts';

/** Reads how a `<group>` is placed on pages. Its bands come from the report, or from a table. */
export function readGroupLayout(reader: Reader, node: XmlNode): GroupLayout {
  const flag = (name: string) => reader.flag(node, name) ?? false;
  return {
    name: reader.required(node, 'name'),
    headers: [],
    footers: [],
    startsPage: flag('isStartNewPage'),
    startsColumn: flag('isStartNewColumn'),
    resetsPageNumber: flag('isResetPageNumber'),
    reprintsOnPage: flag('isReprintHeaderOnEachPage'),
    reprintsOnColumn: flag('isReprintHeaderOnEachColumn'),
    minimumHeight: reader.size(node, 'minHeightToStartNewPage') ?? 0,
    minimumDetails: reader.size(node, 'minDetailsToStartFromTop') ?? 0,
    keepsTogether: flag('keepTogether'),
    preventsOrphanFooter: flag('preventOrphanFooter'),
    footerPosition:
      reader.choice(node, 'footerPosition', {
        Normal: 'normal',
        StackAtBottom: 'stack',
        ForceAtBottom: 'force',
        CollateAtBottom: 'collate',
      }) ?? 'normal',
  };
}
