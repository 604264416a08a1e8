import { fileURLToPath } from 'node:url';
import type { NestApplicationOptions } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { AppModule } from './app.module.js';

export async function createApp(options?: NestApplicationOptions): Promise<NestExpressApplication> {
  const app = await NestFactory.create<NestExpressApplication>(AppModule, options);

  app.useBodyParser('json', { strict: false });

  app.useStaticAssets(fileURLToPath(new URL('../public', import.meta.url)));
  app.setBaseViewsDir(fileURLToPath(new URL('../views', import.meta.url)));
  app.setViewEngine('hbs');
  app.set('view options', { layout: 'layout' });

  const about = new DocumentBuilder()
    .setTitle('Corner Shop')
    .setDescription('Every parameter, request body and response here comes from the rules.')
    .setVersion('1')
    .addBasicAuth()
    .build();
  SwaggerModule.setup('docs', app, () => SwaggerModule.createDocument(app, about), {
    swaggerOptions: { validatorUrl: null },
  });

  return app;
}
