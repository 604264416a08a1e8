import { type ModuleMetadata } from '@nestjs/common';
import type { AbstractHttpAdapter } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { Test } from '@nestjs/testing';

export async function post(url: string, body: unknown, more?: object) {
  const headers = { 'content-type': 'application/json', ...more };
  const response = await fetch(url, { method: 'POST', headers, body: JSON.stringify(body) });
  const text = await response.text();
  return { status: response.status, body: text === '' ? undefined : JSON.parse(text) };
}

export async function serve(metadata: ModuleMetadata, adapter: AbstractHttpAdapter = new ExpressAdapter()) {
  const module = await Test.createTestingModule(metadata).compile();
  const app = module.createNestApplication(adapter, { logger: false, forceCloseConnections: true });
  try {
    await app.listen(0, '127.0.0.1');
  } catch (error) {
    await app.close();
    throw error;
  }
  const url = await app.getUrl();
  return { app, post: (path: string, body: unknown, headers?: object) => post(url + path, body, headers) };
}
