#!/usr/bin/env node
import { runCommand } from './migrate/command.js';

// A reader that has seen enough, such as `head`, closes the pipe.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

void runCommand(process.argv.slice(2)).then(({ code, text }) => {
  process.exitCode = code;
  (code === 0 ? process.stdout : process.stderr).write(text);
});
