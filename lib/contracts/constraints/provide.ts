import { CheckCssError } from '../errors.ts';
import type { AnyContract, AnyFunction, ContractOf } from './contract.ts';
import { enforce } from './enforce.ts';

export type MethodContracts<Target> = {
  [Name in keyof Target]?: ContractOf<Target[Name]> | ContractOf<Target[Name]>[];
};

function checkReplaceable(target: object, name: PropertyKey): void {
  const own = Object.getOwnPropertyDescriptor(target, name);
  const isMethod = typeof Reflect.get(target, name) === 'function';
  if (isMethod && (own ? own.configurable : Object.isExtensible(target))) return;
  const problem = isMethod ? 'the object is frozen or sealed; use withConstraints' : 'the object has no such method';
  throw new CheckCssError('invalid-request', `Cannot give "${String(name)}" a contract: ${problem}.`);
}

function replace(target: object, name: PropertyKey, contracts: AnyContract[]): () => void {
  const own = Object.getOwnPropertyDescriptor(target, name);
  const guarded = enforce(String(name), Reflect.get(target, name) as AnyFunction, contracts);
  Object.defineProperty(target, name, {
    value: guarded,
    writable: true,
    configurable: true,
    enumerable: own?.enumerable,
  });
  return () => {
    // This switches the checks off even where the method was wrapped again since, and cannot be put back.
    contracts.length = 0;
    if (Reflect.get(target, name) !== guarded) return;
    if (own) Object.defineProperty(target, name, own);
    else Reflect.deleteProperty(target, name);
  };
}

/**
 * Adds contracts to an existing object's methods. Returns a function that removes them again.
 * @example
 * const account = { withdraw: (amount: number) => amount };
 * const remove = provide(account, { withdraw: contract({ pre: { 'is positive': (amount) => amount > 0 } }) });
 * account.withdraw(-5); // throws a ContractViolation
 * remove();
 */
export function provide<Target extends object>(
  target: Target,
  contracts: NoInfer<MethodContracts<Target>>,
): () => void {
  const names = Reflect.ownKeys(contracts);
  for (const name of names) checkReplaceable(target, name);
  const undos = names.map((name) =>
    replace(target, name, [Reflect.get(contracts, name) ?? []].flat() as AnyContract[]),
  );
  return () => undos.forEach((undo) => undo());
}
