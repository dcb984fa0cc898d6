// A report of 5,000 and of 50,000 rows, from its query to the last byte of its PDF. It has five
// columns, one of which wraps, a group of 100 rows with a total, striped rows, and "Page X of Y", so
// every page must wait for the end. Each run is a process of its own, which first makes a small
// report to load its code and fonts. Times are medians. Memory is the process's peak resident size,
// and the pause is the longest for which the event loop was kept from other work.
//
// BENCH_REPORT_ROWS sets the rows of the larger report (50,000), and BENCH_REPORT_ROUNDS the rounds (3).
import { execFileSync } from 'node:child_process';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import pg from 'pg';
import { fillReport } from '../src/reports/index.ts';
import { pdfDocument } from '../src/reports/output/index.ts';
import * as x from '../test/reports/jrxml.ts';
import { median, report } from './measure.ts';
import { withPostgres } from './postgres.ts';

const large = Number(process.env.BENCH_REPORT_ROWS ?? 50_000);
const rounds = Number(process.env.BENCH_REPORT_ROUNDS ?? 3);

const cell = (column: number, value: string, more = {}) =>
  x.text(value, { x: column * 110, width: 110, height: 15, style: 'Row', ...more });
const money = { pattern: '#,##0.00' };
const stripe = x.code('conditionExpression', '$V{REPORT_COUNT} % 2 == 0');
const design = x.report(
  { pageWidth: 595, pageHeight: 842 },
  x.tag(
    'style',
    { name: 'Row' },
    x.tag('conditionalStyle', {}, stripe, '<style mode="Opaque" backcolor="#EEEEEE"/>'),
  ),
  x.parameter('rows', 'Integer'),
  x.query(`select n, 'Orchard ' || n / 100 orchard, repeat('north side ', n % 4) note,
    date '2024-01-01' + n % 365 picked, n % 9973 / 7.0 weight from generate_series(1, $P{rows}) n`),
  x.field('n', 'Integer') + x.field('orchard') + x.field('note'),
  x.field('picked', 'java.util.Date') + x.field('weight', 'java.math.BigDecimal'),
  x.variable('total', 'java.math.BigDecimal', '$F{weight}', {
    calculation: 'Sum',
    resetType: 'Group',
    resetGroup: 'orchard',
  }),
  x.group('orchard', '$F{orchard}', {}, x.section('groupFooter', 15, cell(4, '$V{total}', money))),
  x.section(
    'detail',
    15,
    cell(0, '$F{n}'),
    cell(1, '$F{orchard}'),
    cell(2, '$F{note}', { textAdjust: 'StretchHeight' }),
    cell(3, '$F{picked}', { pattern: 'd MMM yyyy' }),
    cell(4, '$F{weight}', money),
  ),
  x.section(
    'pageFooter',
    15,
    cell(0, '"Page " + $V{PAGE_NUMBER} + " of"'),
    cell(1, '$V{PAGE_NUMBER}', { evaluationTime: 'Report' }),
  ),
);

async function write(connection: pg.Client, rows: number): Promise<void> {
  const pages = fillReport({
    file: 'harvest.jrxml',
    parameters: new Map([['rows', { value: rows, trusted: true }]]),
    connection,
    readFile: async () => Buffer.from(design),
    objects: [],
    timeZone: 'Africa/Johannesburg',
    locale: 'en',
    limits: { pages: Infinity, seconds: 3600 },
  });
  let last: Buffer | undefined;
  for await (last of pdfDocument(pages, { title: 'Harvest' }));
  if (!last?.includes('%%EOF')) throw new Error('The PDF is not complete');
}

async function measure(url: string, rows: number) {
  const connection = new pg.Client(url);
  await connection.connect();
  await connection.query('BEGIN');
  await write(connection, 200);
  const delay = monitorEventLoopDelay({ resolution: 1 });
  delay.enable();
  const start = performance.now();
  await write(connection, rows);
  const time = performance.now() - start;
  await connection.end();
  return { time, pause: delay.max / 1e6, memory: process.resourceUsage().maxRSS / 1024 };
}

const [script, childUrl, childRows] = process.argv.slice(1);
if (childUrl) {
  console.log(JSON.stringify(await measure(childUrl, Number(childRows))));
} else {
  await withPostgres((url) => {
    const run = (rows: number) =>
      JSON.parse(execFileSync(process.execPath, [script, url, String(rows)]).toString());
    const runs = Array.from({ length: rounds }, () => [run(large), run(large / 10)]);
    const both = (key: string) => ({
      ours: median(runs.map(([big]) => big[key])),
      baseline: median(runs.map(([, small]) => small[key])),
    });
    const sizes = `${large} rows against ${large / 10}`;
    report(`time, ${sizes}`, { ...both('time'), unit: 'ms', atMost: 11 });
    report(`peak memory, ${sizes}`, { ...both('memory'), unit: 'MB', atMost: 1.5 });
    report(`longest pause, ${sizes}`, { ...both('pause'), unit: 'ms', atMost: 3 });
  });
}
