import {
  MarkupKind,
  type SignatureHelp,
  type SignatureInformation,
} from 'vscode-languageserver/node';
import { type Caret, languageOf } from '../project-index.ts';
import { type Callable, parameterAt } from './callables.ts';
import { CaretContext } from './caret-context.ts';

/** The overload that the user has selected stays active for as long as it fits. */
export function signatureHelp(
  caret: Caret,
  shown: SignatureHelp | undefined,
): SignatureHelp | undefined {
  if (languageOf(caret.source) !== 'code') return undefined;
  const caretContext = new CaretContext(caret);
  const { overloads = [], position = 0 } =
    caretContext.callAfter(caretContext.tokens.length - 1) ?? {};
  const fitting = overloads.filter((each) => parameterAt(each, position) < each.parameters.length);
  const chosen = shown?.signatures[shown.activeSignature ?? 0]?.label;
  const active = fitting.find(({ label }) => label === chosen) ?? fitting[0] ?? overloads[0];
  if (!active) return undefined;
  const activeSignature = overloads.indexOf(active);
  const signatures = overloads.map(information);
  return { signatures, activeSignature, activeParameter: parameterAt(active, position) };
}

function information({ label, parameters, doc }: Callable): SignatureInformation {
  let end = label.indexOf('(');
  return {
    label,
    documentation: doc && { kind: MarkupKind.Markdown, value: doc },
    // By position, since a parameter's text may also occur in the function's name.
    parameters: parameters.map((parameter) => {
      const start = label.indexOf(parameter.label, end);
      end = start + parameter.label.length;
      return { label: [start, end] };
    }),
  };
}
