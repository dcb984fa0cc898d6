import { Card, Fact, Notice, Tile } from '../../ui/index.ts';
import { paths } from '../paths.ts';
import type { Section } from '../section.ts';

export function overviewOf(sections: readonly Section[]): Section {
  return {
    path: paths.overview,
    label: 'Overview',
    icon: 'home',
    summary: 'Try each part of the app. Only this machine can open these pages.',
    async show(consoleRequest) {
      const { settings, runtime, context, generation } = consoleRequest;
      const statistics = await Promise.all(
        sections.map(async ({ statistic }) => statistic?.(consoleRequest)),
      );
      const broken = context.host.brokenEdit();
      const live = (
        <>
          {broken && (
            <Notice tone="warning" title="The last edit is not being served">
              {broken.failure.message}
            </Notice>
          )}
          <ul class="console-tools">
            {sections.map(({ path, label, icon, summary }, position) => (
              <li>
                <a class="card console-tool" id={`tool-${position}`} href={path}>
                  <Tile icon={icon} name={label} />
                  <h2>{label}</h2>
                  <p class="muted">{summary}</p>
                  <strong>{statistics[position]}</strong>
                </a>
              </li>
            ))}
          </ul>
          <Card>
            <div class="console-facts">
              <Fact label="Project">{generation.project.root}</Fact>
              <Fact label="Database schema">{runtime.database.schema}</Fact>
              <Fact label="Time zone">{settings.timeZone}</Fact>
              <Fact label="Reloads">{generation.number - 1}</Fact>
            </div>
          </Card>
        </>
      );
      return { title: settings.name, live };
    },
  };
}
