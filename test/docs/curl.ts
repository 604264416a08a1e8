import { exec } from 'node:child_process';
import { promisify } from 'node:util';
import { root } from './markdown.js';

/** A curl command, and under it a comment with the status and the body that it gets. */
const EXAMPLE = /^(curl (?:.*\\\n)*.*)\n# (\d{3}) (.*(?:\n# {2,}.*)*)/gm;

export const curlExamplesOf = (markdown: string) =>
  [...markdown.matchAll(EXAMPLE)].map(([, command, status, body]) => ({
    command,
    status: Number(status),
    body: JSON.parse(body.replaceAll('\n#', '')),
  }));

/** Runs a page's command against the server at `url`. The commands are quoted for a POSIX shell. */
export async function curl(command: string, url: string) {
  const local = `${command.replace('localhost:3000', url)} -sS --noproxy '*' -w '\\n%{http_code}'`;
  const [text, code] = (await promisify(exec)(local, { cwd: root })).stdout.split('\n');
  return { status: Number(code), body: JSON.parse(text) };
}
