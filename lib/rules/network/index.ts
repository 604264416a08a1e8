export const networkRules = [] as const;
