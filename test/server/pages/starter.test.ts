import { expect, test } from 'vitest';
import { filesIn } from '../../support/example.ts';
import { homeOf } from '../../support/pages.ts';
import { serveApp } from '../../support/server.ts';

test('in the starter app, a nurse registers a patient and records a visit', async () => {
  const server = await serveApp(filesIn('templates/starter'));
  const form = await (await homeOf(server, 'Nurse')).press('Register a patient');
  const visit = await form.press('Register', { 'Full name': 'Lindiwe Dube' });
  const saved = await visit.press('Save the visit', {
    Reason: 'Check-up',
    'Temperature (°C)': '39',
  });
  expect(saved.text).toContain('The visit of Lindiwe Dube has been saved.');
  expect(
    await server.rows(
      'SELECT reason, followupon IS NOT NULL AS due FROM visit WHERE temperature = 39',
    ),
  ).toEqual([{ reason: 'Checkup', due: true }]);
});
