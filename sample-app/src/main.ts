import { Logger } from '@nestjs/common';
import { createApp } from './create-app.js';

const app = await createApp();
app.enableShutdownHooks();
// Loopback unless told otherwise, because the admin's default password is in the README.
await app.listen(process.env.PORT ?? 3000, process.env.HOST ?? '127.0.0.1');
Logger.log(`The shop is open at ${await app.getUrl()}`, 'Shop');
