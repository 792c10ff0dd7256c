// Replaces each `for-` file of this folder in a bundle for a runtime that forbids making code from text: a browser, a
// worker or React Native. The `imports` and `browser` fields of package.json make the swap.
export const productionGenerator = undefined;
export const checkedGenerator = undefined;
export const generatedWrapper = undefined;
export const generatedAdvice = undefined;
