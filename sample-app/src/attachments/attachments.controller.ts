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
import { ApiBasicAuth, ApiOkResponse } from '@nestjs/swagger';
import { InjectRepository } from '@nestjs/typeorm';
import type {} from 'multer';
import { Infer, Responds, Validated, ValidateRequest } from 'nestjs-rulebase';
import { Repository } from 'typeorm';
import { idParam } from '../common/id-param.js';
import { Attachment } from './attachment.entity.js';
import { attachmentResponse } from './attachment.response.js';
import { StoreAttachment } from './store-attachment.request.js';

@Controller('attachments')
export class AttachmentsController {
  constructor(@InjectRepository(Attachment) private readonly attachments: Repository<Attachment>) {}

  @Post()
  @ApiBasicAuth()
  @UseInterceptors(FileInterceptor('file'))
  @ValidateRequest(StoreAttachment)
  @Responds(attachmentResponse)
  async upload(
    @Validated() { productId, title }: Infer<StoreAttachment>,
    @UploadedFile() file: Express.Multer.File,
  ): Promise<Attachment> {
    // By now `mimetype` is what the content showed, whatever the client claimed.
    const { mimetype: mimeType, size, path } = file;
    const attachment = this.attachments.create({ productId, title, mimeType, size, path });
    await this.attachments.insert(attachment);
    return attachment;
  }

  @Get(':id')
  @Header('X-Content-Type-Options', 'nosniff')
  @ValidateRequest(idParam, { source: 'params' })
  @ApiOkResponse({
    description: 'The file.',
    content: { '*/*': { schema: { type: 'string', format: 'binary' } } },
  })
  async download(@Param('id') id: number): Promise<StreamableFile> {
    const attachment = await this.attachments.findOneBy({ id });
    if (!attachment) throw new NotFoundException(`There is no attachment ${id}.`);
    return new StreamableFile(createReadStream(attachment.path), { type: attachment.mimeType });
  }
}
