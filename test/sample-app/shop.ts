import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { vi } from 'vitest';
import { createApp } from '../../sample-app/src/create-app.js';
import { clientOf } from '../e2e/app.js';

export const basic = (credentials: string) => ({ authorization: `Basic ${btoa(credentials)}` });

export const ADMIN = basic('admin@example.com:open-sesame');

/** Opens the sample app on a free port, on a new embedded database unless a URL is given. */
export async function openShop(databaseUrl?: string) {
  const uploads = mkdtempSync(path.join(tmpdir(), 'shop-'));
  vi.stubEnv('UPLOAD_DIR', uploads).stubEnv('DATABASE_URL', databaseUrl).stubEnv('ADMIN_PASSWORD', undefined);
  const app = await createApp({ logger: ['error'], abortOnError: false, forceCloseConnections: true });
  await app.listen(0, '127.0.0.1');
  vi.unstubAllEnvs();
  const close = async () => {
    await app.close();
    rmSync(uploads, { recursive: true });
  };
  return { ...clientOf(await app.getUrl()), app, uploads, close };
}

export type Shop = Awaited<ReturnType<typeof openShop>>;

export function attachment(content: Uint8Array | string, name: string, fields: Record<string, string> = {}) {
  const form = new FormData();
  for (const [key, value] of Object.entries({ productId: '1', title: 'Sizes', ...fields }))
    form.set(key, value);
  form.set('file', new Blob([content as Uint8Array<ArrayBuffer>], { type: 'text/html' }), name);
  return form;
}

export const signUp = (email: string) => ({
  name: 'Kim',
  email,
  password: 'correct horse',
  password_confirmation: 'correct horse',
});
