import { fileURLToPath } from 'node:url';
import { Module } from '@nestjs/common';
import { MulterModule } from '@nestjs/platform-express';
import { TypeOrmModule } from '@nestjs/typeorm';
import { Attachment } from './attachment.entity.js';
import { AttachmentsController } from './attachments.controller.js';

@Module({
  imports: [
    TypeOrmModule.forFeature([Attachment]),
    MulterModule.registerAsync({
      useFactory: () => ({
        dest: process.env.UPLOAD_DIR ?? fileURLToPath(new URL('../../uploads', import.meta.url)),
        // Rules see a file once it has arrived, so only multer can cut off an endless one.
        limits: { fileSize: 10 * 1024 * 1024 },
      }),
    }),
  ],
  controllers: [AttachmentsController],
})
export class AttachmentsModule {}
