import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { ProductsModule } from '../products/products.module.js';
import { Review } from './review.entity.js';
import { ReviewsController } from './reviews.controller.js';

@Module({ imports: [TypeOrmModule.forFeature([Review]), ProductsModule], controllers: [ReviewsController] })
export class ReviewsModule {}
