export type TextCheck = (text: string, ...options: unknown[]) => boolean;

export const textChecks: Readonly<Record<string, () => TextCheck>>;
