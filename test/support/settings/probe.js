// Prints what happens to a broken precondition, optional and not, in classes of several names.
import { contract, method } from 'class-contract';

let outcome;
console.warn = () => {
  outcome = 'warns';
};
for (const name of ['Account', 'billing.Invoice', 'CacheMap', 'Other']) {
  const object = new (contract(name, () => {
    method('optional')
      .pre((_, n) => n > 0)
      .optional()
      .impl(() => {});
    method('required')
      .pre((_, n) => n > 0)
      .impl(() => {});
  }))();
  for (const member of ['optional', 'required']) {
    outcome = 'passes';
    try {
      object[member](0);
    } catch ({ message }) {
      outcome = message.includes('n = 0') ? 'throws' : 'throws without values';
    }
    console.log(`${name}.${member} ${outcome}`);
  }
}
