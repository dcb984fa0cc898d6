import { expect, it } from 'vitest';
import { compile } from '../../src/compiler/index.ts';
import { runTests } from '../../src/host/index.ts';
import { entryPoints } from '../../src/model/index.ts';
import { startApp } from '../support/app.ts';

const { compiled, database } = await startApp({
  'Model.mez': `@Role("Nurse") persistent object Nurse { string name; }
@Role("Porter") persistent object Porter { string name; }
@RolesAllowed("Nurse", "r") @Restrict("Nurse", relationshipIn(nurse, Nurse:user()))
persistent object Chart { string note; string editedAs; @ManyToOne Nurse nurse via charts;
  beforeUpdate { after.editedAs = Mez:userRole(); } }`,
  'TestUser.mez': `unit TestUser;
void actAsNurse(Nurse nurse) {}
void actAsPorter(Porter porter) {}
void actAsNobody() {}
void actAsChart(Chart chart) {}
Chart[] shownCharts(Chart[] charts) { return charts; }`,
  'Tests.mez': `unit Tests;
Chart chartOf(Nurse nurse) { Chart chart = Chart:new(); chart.nurse = nurse; chart.save(); return chart; }
@Test void signsIn() {
  Nurse nurse = Nurse:new();
  TestUser:actAsNurse(nurse);
  Assert:isEqual("Nurse", Mez:userRole(), "role");
  Assert:isEqual(nurse, Nurse:user(), "user");
  Assert:isNull(Porter:user(), "another role's user");
}
@Test void startsAndEndsWithNoRole() {
  Assert:isEqual("__test__", Mez:userRole(), "at first");
  TestUser:actAsPorter(Porter:new());
  TestUser:actAsNobody();
  Assert:isNull(Porter:user(), "afterwards");
}
@Test void isShownWhatRestrictAllows() {
  Chart own = chartOf(Nurse:new());
  chartOf(Nurse:new());
  TestUser:actAsNurse(own.nurse);
  Chart[] all = Chart:all();
  Chart[] shown = TestUser:shownCharts(all);
  Assert:isEqual(2, all.length(), "to a presenter");
  Assert:isEqual(1, shown.length(), "in a widget");
  Assert:isEqual(own, shown.first(), "the one");
}
@Test void runsEarlierTriggersAsBefore() {
  Chart chart = chartOf(Nurse:new());
  chart.note = "Edited";
  TestUser:actAsNurse(chart.nurse);
  Assert:isEqual("__test__", chart.editedAs, "the trigger's role");
}
@Test void writes() { Chart chart = chartOf(Nurse:new()); TestUser:actAsNurse(chart.nurse); chart.note = "x"; }
@Test void reads() { Chart chart = chartOf(null); TestUser:actAsPorter(Porter:new()); Chart:read(chart._id); }
@Test void actsAsNull() { TestUser:actAsNurse(null); }
@Test void actsAsNoRole() { TestUser:actAsChart(chartOf(null)); }`,
});

it('runs a test as the user that it names', async () => {
  const tests = entryPoints(compiled.app, 'test').map((entry) => entry.function);
  const outcomes = await runTests(compiled, tests, database);
  expect(
    Object.fromEntries(outcomes.map(({ test, failure }) => [test.name, failure?.message ?? 'ok'])),
  ).toEqual({
    signsIn: 'ok',
    startsAndEndsWithNoRole: 'ok',
    isShownWhatRestrictAllows: 'ok',
    runsEarlierTriggersAsBefore: 'ok',
    writes: '@RolesAllowed does not let the role "Nurse" change a Chart.',
    reads: '@RolesAllowed does not let the role "Porter" read a Chart.',
    actsAsNull: 'A test cannot act as null',
    actsAsNoRole: 'TestUser:actAsChart must take one role object, or nothing, and return void',
  });
});

it('needs nothing that Helium would refuse', () => {
  const files = compiled.sources.files.filter(({ path }) => path !== 'Tests.mez');
  expect(compile({ ...compiled.sources, files }, { portable: true }).diagnostics).toEqual([]);
});
