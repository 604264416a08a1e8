import { Module, type OnModuleInit } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { DataSource } from 'typeorm';
import { Offer } from './offer.entity.js';
import { OffersController } from './offers.controller.js';

@Module({ imports: [TypeOrmModule.forFeature([Offer])], controllers: [OffersController] })
export class OffersModule implements OnModuleInit {
  constructor(private readonly dataSource: DataSource) {}

  // MariaDB has check constraints, but TypeORM's `synchronize` skips them there.
  async onModuleInit(): Promise<void> {
    if (this.dataSource.options.type !== 'mariadb') return;
    for (const { name, expression } of this.dataSource.getMetadata(Offer).checks) {
      await this.dataSource.query(
        `ALTER TABLE offers ADD CONSTRAINT IF NOT EXISTS ${name} CHECK (${expression})`,
      );
    }
  }
}
