/** The part of dagre that we use. Its own declarations import without extensions, and so do not resolve. */
declare module '@dagrejs/dagre' {
  interface Size {
    width: number;
    height: number;
  }

  interface Point {
    x: number;
    y: number;
  }

  interface Edge {
    v: string;
    w: string;
    name: string;
  }

  /** Its positions and its size are there only after `layout`. */
  export class Graph {
    constructor(options: { multigraph: boolean });
    setGraph(gaps: Record<'nodesep' | 'edgesep' | 'ranksep' | 'marginx' | 'marginy', number>): void;
    setNode(name: string, size: Size): void;
    setEdge(edge: Edge, label: Size & { labelpos: 'c' }): void;
    graph(): Size;
    node(name: string): Point;
    edge(edge: Edge): Point & { points: Point[] };
  }

  export function layout(graph: Graph): void;
}
