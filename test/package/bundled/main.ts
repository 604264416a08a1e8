import 'reflect-metadata';
import {
  Body,
  Controller,
  Module,
  Post,
  UploadedFile,
  UseInterceptors,
  ValidationPipe,
} from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FileInterceptor } from '@nestjs/platform-express';
import { Expose, Transform, Type } from 'class-transformer';
import { IsEmail } from 'class-validator';
import { partial, RuleBaseModule, Rules, ValidateRequest } from 'nestjs-rulebase';

class Guest {
  @Transform(({ value }) => value.trim())
  @Rules('required|string|max:5')
  name!: string;
}

class Party {
  @Type(() => Guest)
  @Rules('required|array')
  guests!: Guest[];

  @Expose({ name: 'starts_at' })
  @Rules('date_format:d/m/Y')
  startsAt?: string;

  @Rules('timezone') zone?: string;
}

class Change extends partial(Party) {}

class Member {
  @IsEmail() @Rules('ends_with:@example.com') email!: string;
}

@Controller()
class Parties {
  @Post('parties')
  @ValidateRequest(Change)
  change(@Body() party: Change) {
    return { ...party, typed: party.guests?.[0] instanceof Guest };
  }

  @Post('members')
  join(@Body() member: Member) {
    return member;
  }

  @Post('photos')
  @ValidateRequest({ photo: 'required|image|dimensions:max_width=10' })
  @UseInterceptors(FileInterceptor('photo'))
  photo(@UploadedFile() photo: { mimetype: string }) {
    return { mimetype: photo.mimetype };
  }
}

@Module({ imports: [RuleBaseModule.forRoot()], controllers: [Parties] })
class AppModule {}

async function bootstrap() {
  const app = await NestFactory.create(AppModule, { logger: ['error'] });
  app.useGlobalPipes(new ValidationPipe({ whitelist: true }));
  await app.listen(0, '127.0.0.1');
  process.send!(await app.getUrl());
}
void bootstrap();
