import type { ComponentChildren } from 'preact';
import type { Binding, Info } from '../../../model/index.ts';
import { Blob } from '../../../runtime/index.ts';
import { Fact, Notice, WithTooltip } from '../../ui/index.ts';
import { shownBinding } from '../bindings.ts';
import { Markdown } from '../rendering/markdown.tsx';
import type { WidgetScope } from '../rendering/widget-scope.ts';
import type { WidgetKind } from '../widget.ts';
import { textOf } from '../display-text.ts';

const nameOf = (binding: Binding) =>
  (binding.steps.at(-1) ?? (binding.kind === 'variable' ? binding.variable : binding.function))
    .name;

async function contentOf(widget: Info, scope: WidgetScope): Promise<ComponentChildren> {
  const { binding } = widget;
  const value = binding ? await shownBinding(scope.context, binding) : null;
  if (value instanceof Blob) {
    const name = scope.translate('view.download', { name: value.name ?? '' });
    return (
      <a href={scope.file(value)} download>
        {name}
      </a>
    );
  }
  const text = binding
    ? textOf(scope.context, value, binding.type, nameOf(binding))
    : (scope.label(widget.value) ?? '');
  if (widget.allowMarkdown) return <Markdown text={text} />;
  // A number stays on one line, and its length tells the style sheet how far it may have to shrink.
  const isLongNumber =
    ['int', 'bigint', 'decimal'].includes(binding?.type.kind ?? '') && text.length > 8;
  return (
    <span
      class="plain-text"
      data-number={isLongNumber ? Math.min(Math.ceil(text.length / 4) * 4, 24) : undefined}
    >
      {text}
    </span>
  );
}

export const info: WidgetKind<Info> = {
  async render(widget, scope) {
    const { variant } = widget;
    const content = await contentOf(widget, scope);
    const [name, tooltip] = [scope.label(widget.label), scope.label(widget.tooltip)];
    const label = (name ?? tooltip) && <WithTooltip text={tooltip}>{name}</WithTooltip>;
    const description = scope.label(widget.description);
    const plain = label ? <Fact label={label}>{content}</Fact> : content;
    return (
      <>
        {variant === 'default' || variant === 'clear' ? (
          plain
        ) : (
          <Notice tone={variant} title={label}>
            {content}
          </Notice>
        )}
        {description && <p class="field-description">{description}</p>}
      </>
    );
  },
};
