// Stands for each `for-` file of this folder in a bundle for browsers, which so holds no generator.
export const productionGenerator = undefined;
export const checkedGenerator = undefined;
export const generatedWrapper = undefined;
export const generatedAdvice = undefined;
