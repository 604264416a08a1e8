import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { RuleBaseModule } from 'nestjs-rulebase';
import { AttachmentsModule } from './attachments/attachments.module.js';
import { AuthModule } from './auth/auth.module.js';
import { databaseOptions } from './database.js';
import { OffersModule } from './offers/offers.module.js';
import { OrdersModule } from './orders/orders.module.js';
import { PagesController } from './pages/pages.controller.js';
import { ProductsModule } from './products/products.module.js';
import { ReviewsModule } from './reviews/reviews.module.js';
import { Seeder } from './seeder.js';
import { UsersModule } from './users/users.module.js';

@Module({
  imports: [
    TypeOrmModule.forRootAsync({ useFactory: () => databaseOptions(process.env.DATABASE_URL) }),
    // `exists` and `unique` find the data source by themselves.
    RuleBaseModule.forRoot({ trim: true, precognition: true }),
    AuthModule,
    UsersModule,
    ProductsModule,
    OrdersModule,
    OffersModule,
    AttachmentsModule,
    ReviewsModule,
  ],
  controllers: [PagesController],
  providers: [Seeder],
})
export class AppModule {}
