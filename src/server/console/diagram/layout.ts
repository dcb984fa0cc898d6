/** Places the model's objects and relationships. Text is in a fixed-width font, so its size is known here. */
import {
  expected,
  isToMany,
  type Model,
  type ObjectType,
  type Relationship,
  typeName,
} from '../../../model/index.ts';

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Its point is its top left corner. */
export interface Box extends Point {
  readonly width: number;
  readonly height: number;
  readonly object: ObjectType;
  readonly rows: readonly { readonly name: string; readonly type: string }[];
}

export interface Line {
  readonly relationship: Relationship;
  /** From the declaring object to its target. The line is upright at each. */
  readonly points: readonly Point[];
  /** The middle of its name. */
  readonly label: Point;
}

export interface Diagram {
  readonly width: number;
  readonly height: number;
  readonly boxes: readonly Box[];
  readonly lines: readonly Line[];
}

export const sizes = { character: 7.3, header: 28, row: 17, padding: 10, fork: 10 } as const;

const maxRows = 12;

/** One diagram for each group of related objects, the largest first. A built-in object shows only if it is in such a group. */
export async function layOut(model: Model, withAttributes: boolean) {
  const dagre = await import('@dagrejs/dagre');
  const groups = relatedGroups(model).filter((group) => group.some(({ builtIn }) => !builtIn));
  const diagrams = groups.map((group): Diagram => {
    const graph = new dagre.Graph({ multigraph: true });
    graph.setGraph({ nodesep: 24, edgesep: 14, ranksep: 100, marginx: 4, marginy: 4 });
    const unplaced = group.map((object) => boxOf(object, withAttributes));
    for (const { object, width, height } of unplaced) graph.setNode(object.name, { width, height });
    const declared = group.flatMap(({ relationships }) =>
      relationships.filter((end) => end.origin === 'declared' && !isLoop(end)),
    );
    for (const relationship of declared) {
      const width = relationship.name.length * sizes.character;
      graph.setEdge(edgeOf(relationship), { width, height: sizes.row, labelpos: 'c' });
    }
    dagre.layout(graph);

    const boxes = unplaced.map((box) => {
      const { x, y } = graph.node(box.object.name);
      return { ...box, x: x - box.width / 2, y: y - box.height / 2 };
    });
    const routes = declared.map((relationship) => {
      const edge = edgeOf(relationship);
      const { x, y, points } = graph.edge(edge);
      const between = points.slice(1, -1);
      return {
        relationship,
        label: { x, y },
        points: edge.v === relationship.owner ? between : between.reverse(),
      };
    });
    const { width, height } = graph.graph();
    return { width, height, boxes, lines: attach(routes, boxes) };
  });
  diagrams.sort((a, b) => b.boxes.length - a.boxes.length || b.height - a.height);
  return { objects: groups.flat(), diagrams };
}

/** A relationship of an object to itself is a row of its box, and not a line. */
const isLoop = ({ owner, target }: Relationship) => owner === target;

/** Has the "one" end drawn above the "many". */
function edgeOf({ owner, target, name, multiplicity }: Relationship) {
  const [v, w] = multiplicity === 'OneToMany' ? [owner, target] : [target, owner];
  return { v, w, name: `${owner}.${name}` };
}

function relatedGroups({ objects }: Model): ObjectType[][] {
  const left = new Map(objects.map((object) => [object.name, object]));
  const take = (name: string): ObjectType[] => {
    const object = left.get(name);
    left.delete(name);
    return object ? [object, ...object.relationships.flatMap(({ target }) => take(target))] : [];
  };
  return objects.map(({ name }) => take(name));
}

function boxOf(object: ObjectType, withAttributes: boolean): Omit<Box, keyof Point> {
  const all = object.attributes
    .filter(({ origin }) => withAttributes && origin === 'declared')
    .map(({ name, type }) => ({ name, type: typeName(type) }));
  const loops = object.relationships
    .filter((end) => end.origin === 'declared' && isLoop(end))
    .map((end) => ({
      name: `↻ ${end.name}`,
      type: isToMany(end) ? `${end.target}[]` : end.target,
    }));
  const more = { name: `and ${all.length - maxRows + 1} more`, type: '' };
  const rows = [...(all.length > maxRows ? [...all.slice(0, maxRows - 1), more] : all), ...loops];
  const longest = Math.max(
    object.name.length,
    ...rows.map(({ name, type }) => name.length + type.length + 1),
  );
  return {
    object,
    rows,
    width: Math.ceil(longest * sizes.character) + 2 * sizes.padding,
    height: sizes.header + (rows.length > 0 ? rows.length * sizes.row + sizes.padding : 0),
  };
}

/** Spreads the ends of lines along the top and the bottom of each box, so that no two share a fork. */
function attach(routes: readonly Line[], boxes: readonly Box[]): Line[] {
  const ends = routes.flatMap((route) => {
    const { relationship, points, label } = route;
    const end = (name: string, towards: Point = label) => {
      const box = expected(
        boxes.find(({ object }) => object.name === name),
        name,
      );
      return { route, box, towards, isTop: towards.y < middleOf(box) };
    };
    return [end(relationship.owner, points[0]), end(relationship.target, points.at(-1))];
  });
  const placed = ends.map((end) => {
    const { box, isTop } = end;
    const side = ends
      .filter((other) => other.box === box && other.isTop === isTop)
      .sort((a, b) => a.towards.x - b.towards.x);
    const x = box.x + (box.width * (side.indexOf(end) + 1)) / (side.length + 1);
    const { top, bottom } = expected(rankAt(middleOf(box), boxes), "a box's rank");
    const heights = isTop ? [box.y, top - sizes.fork] : [box.y + box.height, bottom + sizes.fork];
    return { route: end.route, stem: heights.map((y) => ({ x, y })) };
  });
  return routes.map((route) => {
    const [from = [], to = []] = placed.filter((end) => end.route === route).map((end) => end.stem);
    const between = route.points.flatMap(({ x, y }) => {
      const rank = rankAt(y, boxes);
      const heights = rank ? [rank.top, rank.bottom] : [y];
      return heights.map((height) => ({ x, y: height }));
    });
    const direction = Math.sign((to[0]?.y ?? 0) - (from[0]?.y ?? 0));
    const points = [...from, ...between, ...to].sort((a, b) => direction * (a.y - b.y));
    return { ...route, points };
  });
}

const middleOf = ({ y, height }: Box) => y + height / 2;

/** The band of the boxes that have this middle. A line crosses it upright, and so passes behind none. */
function rankAt(middle: number, boxes: readonly Box[]) {
  const heights = boxes
    .filter((box) => Math.abs(middleOf(box) - middle) < 1)
    .map((box) => box.height);
  const half = Math.max(...heights) / 2;
  return heights.length > 0 ? { top: middle - half, bottom: middle + half } : undefined;
}
