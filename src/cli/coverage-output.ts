import { type FileCoverage, summaryOf } from '../testing/coverage.ts';
import { formatTable } from './table.ts';

const maxRanges = 8;

/** Rounded down, so that only all of it is 100%. */
const share = (covered: number, all: number) =>
  `${all === 0 ? 100 : Math.floor((100 * covered) / all)}% of ${all}`;

/** Such as `4, 9-15`. A range runs on over lines that have no statement. */
function uncoveredRanges({ lines }: FileCoverage): string {
  const ranges: number[][] = [];
  let open: number[] | undefined;
  for (const [line, count] of lines) {
    if (count > 0) open = undefined;
    else if (open) open[1] = line;
    else ranges.push((open = [line]));
  }
  const listed = ranges.slice(0, maxRanges).map((range) => range.join('-'));
  return [...listed, ...(ranges.length > maxRanges ? ['…'] : [])].join(', ');
}

export function coverageReport(coverage: readonly FileCoverage[]) {
  const files = coverage.map(summaryOf);
  const total = (key: 'lines' | 'coveredLines' | 'functions' | 'coveredFunctions') =>
    files.reduce((sum, file) => sum + file[key], 0);
  return {
    lines: total('lines'),
    coveredLines: total('coveredLines'),
    functions: total('functions'),
    coveredFunctions: total('coveredFunctions'),
    files,
  };
}

export function coverageTable(coverage: readonly FileCoverage[]): string {
  const shares = (of: Omit<ReturnType<typeof coverageReport>, 'files'>) => [
    share(of.coveredLines, of.lines),
    share(of.coveredFunctions, of.functions),
  ];
  return formatTable(
    ['File', 'Lines', 'Functions', 'Not run'],
    [
      ...coverage.map((file) => [file.file, ...shares(summaryOf(file)), uncoveredRanges(file)]),
      ['All files', ...shares(coverageReport(coverage))],
    ],
  );
}
