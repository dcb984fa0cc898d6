import { expect, test } from 'vitest';
import { selectorForms } from '../../src/compiler/check/selector-forms.ts';
import { closestName } from '../../src/model/index.ts';

test.for([
  ['lessOrEqual', 'notLessOrEqual'],
  ['notGreaterOrEqual', 'greaterOrEqual'],
  ['notLessThanOrEqual', 'lessThanOrEqual'],
  ['isNotTrue', 'isTrue'],
  ['unpublished', 'published'],
  ['is_active', 'is_inactive'],
  ['minimumOrMin', 'minimumOrMax'],
  ['minlen', 'maxlen'],
  ['urlDecode', 'urlEncode'],
  ['sortByNameAsc', 'sortByNameDesc'],
  ['Female', 'Male'],
])('neither of %s and %s is suggested for the other', ([one, other]) => {
  expect([closestName(one, [other]), closestName(other, [one])]).toEqual([undefined, undefined]);
});

test.for([
  ['notEqual', 'notEquals'],
  ['notequals', 'notEquals'],
  ['ntoEmpty', 'notEmpty'],
  ['noContains', 'notContains'],
  ['notends_with', 'notEndsWith'],
  ['equal', 'equals'],
  ['lesThan', 'lessThan'],
])('the slip %s still finds %s', ([typed, meant]) => {
  expect(closestName(typed, selectorForms.keys())).toBe(meant);
});
