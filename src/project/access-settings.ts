import { everyPath, parsePathRule } from '../model/index.ts';
import { group, list, type Setting, text, wholeNumber, withDefault } from './setting-types.ts';

export function signInSettings() {
  return group({
    requireSecondFactor: withDefault(false, everyoneOrRoles),
    invitationHours: withDefault(72, wholeNumber(2, 720)),
  });
}

export function sessionSettings() {
  return group({
    idleMinutes: withDefault(60, wholeNumber(5, 525_600)),
    maxHours: withDefault(12, wholeNumber(1, 8760)),
    maxPerUser: withDefault(20, wholeNumber(1, 200)),
  });
}

export function staticWidgetSettings() {
  const isRule = (written: string) => parsePathRule(written) !== undefined;
  const rule = text('a rule such as "GET /rest/clinic/charts/*"', isRule);
  return group({ allow: withDefault([everyPath], list(rule)) });
}

const everyoneOrRoles: Setting<boolean | readonly string[] | undefined> = (entry) => {
  const { name, node, refuse } = entry;
  if (node?.type === 'boolean') return node.value === true;
  if (node && node.type !== 'array')
    refuse(node, `"${name}" must be true, false, or a list of roles such as ["Admin"].`);
  return list(text("a role's name, in quotes"))(entry);
};
