export const dateRules = [] as const;
