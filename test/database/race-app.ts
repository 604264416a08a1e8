// An app in a process of its own. Its handlers wait for a message, so that every request passes the rules first.
import 'reflect-metadata';
import { once } from 'node:events';
import { Controller, Inject, Module, Post } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { TypeOrmModule } from '@nestjs/typeorm';
import { Column, DataSource, Entity, PrimaryGeneratedColumn } from 'typeorm';
import { RuleBaseModule, Validated, ValidateRequest } from '../../lib/index.js';

@Entity('users')
class User {
  @PrimaryGeneratedColumn() id!: number;
  @Column('varchar', { unique: true }) email!: string;
}

const released = once(process, 'message');

@Controller()
class SignUps {
  constructor(@Inject(DataSource) private readonly dataSource: DataSource) {}

  @Post()
  @ValidateRequest({ email: 'required|email|unique:users,email' })
  async create(@Validated() user: { email: string }) {
    process.send!('passed');
    await released;
    await this.dataSource.manager.insert(User, { ...user });
  }
}

@Module({
  imports: [
    TypeOrmModule.forRoot({ ...JSON.parse(process.env.DATA_SOURCE!), entities: [User], synchronize: true }),
    RuleBaseModule.forRoot(),
  ],
  controllers: [SignUps],
})
class App {}

process.on('disconnect', () => process.exit());
const app = await NestFactory.create(App, { logger: ['error'] });
await app.listen(0, '127.0.0.1');
process.send!(await app.getUrl());
