import type { Dataset } from './dataset.ts';
import type { GroupLayout } from './design.ts';
import type { ExpressionReader } from './expression-reader.ts';
import type { Reader } from './reader.ts';
import type { StyleSheet } from './styles.ts';

export interface ReadDataset {
  readonly dataset: Dataset;
  /** Without bands. */
  readonly groups: readonly GroupLayout[];
  /** Compiles expressions with the dataset's names. */
  readonly expressions: ExpressionReader;
}

/** What is needed to read an element. In a table or a list, the dataset is that component's. */
export interface Context extends ReadDataset {
  readonly reader: Reader;
  readonly styles: StyleSheet;
  readonly subDatasets: ReadonlyMap<string, ReadDataset>;
}
