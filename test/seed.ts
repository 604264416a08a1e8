/** A property test's seed: its own, so that runs repeat, unless SEED names another (`npm run test:properties`). */
export const seeded = (own: number) => (process.env.SEED ? Number(process.env.SEED) : own);
