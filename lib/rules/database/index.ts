export const databaseRules = [] as const;
