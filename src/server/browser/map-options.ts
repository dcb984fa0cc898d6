/** What the server tells the map's script. */
export interface MapOptions {
  readonly tileUrl?: string;
  readonly attribution?: string;
  readonly maxDefaultZoom: number;
  /** A percentage of the window's height, unless there is a `height`. */
  readonly size?: number;
  readonly height?: string;
  readonly clusters: boolean;
  readonly gestures: 'auto' | 'greedy' | 'cooperative' | 'none';
  /** A map keeps its centre and zoom for as long as this stays the same. */
  readonly memory: string;
  readonly zoomIn: string;
  readonly zoomOut: string;
}
