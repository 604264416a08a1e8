import { createReadStream } from 'node:fs';
import {
  Controller,
  Get,
  Header,
  NotFoundException,
  Param,
  Post,
  StreamableFile,
  UploadedFile,
  UseInterceptors,
} from '@nestjs/common';
import { FileInterceptor } from '@nestjs/platform-express';
import { ApiBasicAuth } from '@nestjs/swagger';
import { InjectRepository } from '@nestjs/typeorm';
import type {} from 'multer';
import { Infer, Validated, ValidateRequest } from 'nestjs-rulebase';
import { Repository } from 'typeorm';
import { idParam } from '../common/id-param.js';
import { Attachment } from './attachment.entity.js';
import { StoreAttachment } from './store-attachment.request.js';

@Controller('attachments')
export class AttachmentsController {
  constructor(@InjectRepository(Attachment) private readonly attachments: Repository<Attachment>) {}

  @Post()
  @ApiBasicAuth()
  @UseInterceptors(FileInterceptor('file'))
  @ValidateRequest(StoreAttachment)
  async upload(
    @Validated() { productId, title }: Infer<StoreAttachment>,
    @UploadedFile() file: Express.Multer.File,
  ): Promise<Omit<Attachment, 'path'>> {
    // By now `mimetype` is what the content showed, whatever the client claimed.
    const facts = { productId, title, mimeType: file.mimetype, size: file.size };
    const { identifiers } = await this.attachments.insert({ ...facts, path: file.path });
    return { id: identifiers[0].id, ...facts };
  }

  @Get(':id')
  @Header('X-Content-Type-Options', 'nosniff')
  @ValidateRequest(idParam, { source: 'params' })
  async download(@Param('id') id: number): Promise<StreamableFile> {
    const attachment = await this.attachments.findOneBy({ id });
    if (!attachment) throw new NotFoundException(`There is no attachment ${id}.`);
    return new StreamableFile(createReadStream(attachment.path), { type: attachment.mimeType });
  }
}
