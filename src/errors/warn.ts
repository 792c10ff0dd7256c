/** For trouble that no caller is there to catch. */
export const warn = (text: string, ...details: unknown[]): void => console.warn(`class-contract: ${text}`, ...details);
