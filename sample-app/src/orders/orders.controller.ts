import { Controller, Post } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Infer, Responds, Validated, ValidateRequest } from 'nestjs-rulebase';
import { Repository } from 'typeorm';
import { fromCents, toCents } from '../common/money.js';
import { ProductsService } from '../products/products.service.js';
import { Order } from './order.entity.js';
import { orderResponse } from './order.response.js';
import { PlaceOrder } from './place-order.request.js';

@Controller('orders')
export class OrdersController {
  constructor(
    @InjectRepository(Order) private readonly orders: Repository<Order>,
    private readonly products: ProductsService,
  ) {}

  @Post()
  @ValidateRequest(PlaceOrder)
  @Responds(orderResponse)
  async place(@Validated() placed: Infer<PlaceOrder>): Promise<Order> {
    const products = await this.products.findAll(placed.items.map((line) => line.productId));
    const prices = Object.fromEntries(products.map(({ id, price }) => [id, price]));
    const items = placed.items.map((line) => ({ ...line, unitPrice: prices[line.productId] }));
    const cents = items.reduce((sum, line) => sum + line.quantity * toCents(line.unitPrice), 0);

    // Only fields that have rules come out, so a client cannot slip in an `id` or a `total`.
    const order = this.orders.create({ ...placed, items, total: fromCents(cents) });
    await this.orders.insert(order);
    return order;
  }
}
