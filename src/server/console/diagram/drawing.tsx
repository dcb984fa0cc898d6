import { isToMany, unnamedEnd } from '../../../model/index.ts';
import { classes } from '../../ui/index.ts';
import { paths } from '../paths.ts';
import { type Box, type Diagram, type Line, type Point, sizes } from './layout.ts';

const forkSpread = 5;

export function Drawing({ width, height, boxes, lines }: Diagram) {
  return (
    <svg class="diagram" width={width} height={height} viewBox={`0 0 ${width} ${height}`}>
      {lines.map((line) => (
        <Connector {...line} />
      ))}
      {lines.map(({ relationship, label }) => (
        <text class="diagram-label" x={label.x} y={label.y + 4}>
          {relationship.name}
        </text>
      ))}
      {boxes.map((box) => (
        <ObjectBox {...box} />
      ))}
    </svg>
  );
}

const at = (x: number, y: number) => `${x.toFixed(1)} ${y.toFixed(1)}`;

function forkAt({ x, y }: Point, far: Point): string {
  const joint = y + Math.sign(far.y - y) * sizes.fork;
  return `M${at(x - forkSpread, y)}L${at(x, joint)}L${at(x + forkSpread, y)}`;
}

function Connector({ relationship, points, label }: Line) {
  const { owner, name, multiplicity, target, inverse } = relationship;
  const [from = label, to = label] = [points[0], points.at(-1)];
  let previous = from;
  const curves = points.slice(1).map((point) => {
    const middle = (previous.y + point.y) / 2;
    const curve = `C${at(previous.x, middle)} ${at(point.x, middle)} ${at(point.x, point.y)}`;
    previous = point;
    return curve;
  });
  const forks = [
    multiplicity.startsWith('Many') ? forkAt(from, to) : '',
    isToMany(relationship) ? forkAt(to, from) : '',
  ];
  const via = inverse === unnamedEnd(owner, name) ? '' : ` via ${inverse}`;
  return (
    <path class="diagram-line" d={`M${at(from.x, from.y)}${[...curves, ...forks].join('')}`}>
      <title>{`${owner}: @${multiplicity} ${target} ${name}${via}`}</title>
    </path>
  );
}

function ObjectBox({ object: { name, role, persistent }, rows, x, y, width, height }: Box) {
  const { header, row, padding } = sizes;
  const baseline = (position: number) => header + (position + 1) * row;
  const box = (
    <g
      class={classes(
        'diagram-box',
        role ? 'tone-warning' : persistent ? 'tone-primary' : 'tone-neutral',
        !persistent && 'diagram-unstored',
      )}
      transform={`translate(${at(x, y)})`}
    >
      <rect class="diagram-header" width={width} height={height} rx="6" />
      {rows.length > 0 && (
        <path class="diagram-body" d={`M0 ${header}H${width}V${height - 6}q0 6-6 6H6q-6 0-6-6z`} />
      )}
      <rect class="diagram-outline" width={width} height={height} rx="6" />
      <text class="diagram-name" x={padding} y={header - padding}>
        {name}
      </text>
      {rows.map((attribute, position) => (
        <>
          <text x={padding} y={baseline(position)}>
            {attribute.name}
          </text>
          <text class="diagram-type" x={width - padding} y={baseline(position)}>
            {attribute.type}
          </text>
        </>
      ))}
    </g>
  );
  return persistent ? <a href={`${paths.tables}/${name}`}>{box}</a> : box;
}
