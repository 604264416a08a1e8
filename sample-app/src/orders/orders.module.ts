import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { ProductsModule } from '../products/products.module.js';
import { Order } from './order.entity.js';
import { OrdersController } from './orders.controller.js';

@Module({ imports: [TypeOrmModule.forFeature([Order]), ProductsModule], controllers: [OrdersController] })
export class OrdersModule {}
