import { fileURLToPath } from 'node:url';
import { Controller, Get, Header, Render } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { build } from 'esbuild';

@Controller()
@ApiExcludeController()
export class PagesController {
  private client?: Promise<string>;

  @Get(['', 'sign-up'])
  @Render('sign-up')
  signUp(): object {
    return { title: 'Sign up' };
  }

  /** Laravel's own client, from node_modules. A real front end would bundle it with the rest of its code. */
  @Get('vendor/laravel-precognition.js')
  @Header('Content-Type', 'text/javascript')
  precognition(): Promise<string> {
    return (this.client ??= build({
      entryPoints: ['laravel-precognition'],
      absWorkingDir: fileURLToPath(new URL('.', import.meta.url)),
      bundle: true,
      format: 'esm',
      write: false,
    }).then(({ outputFiles }) => outputFiles[0].text));
  }
}
