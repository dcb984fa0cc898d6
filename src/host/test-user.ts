/** Gives the functions of an app's `TestUser` unit their meaning, while its tests run. */
import { isDeepStrictEqual } from 'node:util';
import { type App, type AppFunction, memberName, testUserPurpose } from '../model/index.ts';
import {
  type Actor,
  type Collection,
  type Context,
  Entity,
  FatalError,
  flush,
  ProgramError,
  restrict,
  runAllDeferredWork,
  type RuntimeOptions,
  save,
  type Value,
} from '../runtime/index.ts';

const noRole = '__test__';

type Substitute = (context: Context, given?: Value) => Promise<Value>;

/** The actor of every test. Unlike any other, it changes in the course of a transaction. */
export class TestUser implements Actor {
  role = noRole;
  user: Actor['user'];

  signOut(): void {
    this.role = noRole;
    this.user = undefined;
  }

  substitutes({ functions, model }: App): RuntimeOptions['substitutes'] {
    const isRole = (object: string) =>
      model.objects.some(({ name, role }) => name === object && role !== undefined);
    const substituteFor = (declared: AppFunction): Substitute | undefined => {
      const { parameters, returns } = declared;
      const [first, ...others] = parameters.map(({ type }) => type);
      switch (testUserPurpose(declared)) {
        case 'actAs': {
          const takesUser = !first || (first.kind === 'object' && isRole(first.name));
          return takesUser && others.length === 0 && !returns
            ? (context, given) => this.actAs(context, given)
            : misdeclared(declared, 'take one role object, or nothing, and return void');
        }
        case 'shown': {
          const takesObjects = first?.kind === 'collection' && first.element.kind === 'object';
          return takesObjects && others.length === 0 && isDeepStrictEqual(first, returns)
            ? async (context, given) => (given ? restrict(context, given as Collection) : null)
            : misdeclared(declared, 'take one collection of objects, and return the same type');
        }
        case undefined:
          return undefined;
      }
    };
    return new Map(
      functions.flatMap((declared) => {
        const substitute = substituteFor(declared);
        return substitute ? [[declared.index, substitute]] : [];
      }),
    );
  }

  /** What has been done so far is finished as whoever did it, triggers included. */
  private async actAs(context: Context, given: Value | undefined): Promise<null> {
    if (given === null) throw new ProgramError('A test cannot act as null');
    await runAllDeferredWork(context);
    this.signOut();
    if (given instanceof Entity && !given.stored) await save(context, given);
    await runAllDeferredWork(context);
    await flush(context);
    if (given instanceof Entity) {
      this.role = given.shape.type.role ?? noRole;
      this.user = { object: given.shape.name, id: given.id };
    }
    return null;
  }
}

function misdeclared(declared: AppFunction, demand: string): Substitute {
  return () => Promise.reject(new FatalError(`${memberName(declared)} must ${demand}`));
}
