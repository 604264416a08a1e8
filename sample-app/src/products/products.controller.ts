import { Body, Controller, Get, Param, Patch, Post } from '@nestjs/common';
import { ApiBasicAuth } from '@nestjs/swagger';
import { Infer, Responds, Validated, ValidateRequest } from 'nestjs-rulebase';
import { idParam } from '../common/id-param.js';
import type { Product } from './product.entity.js';
import { productFilter, StoreProduct, UpdateProduct } from './product.requests.js';
import { productResponse } from './product.response.js';
import { ProductsService } from './products.service.js';

@Controller('products')
export class ProductsController {
  constructor(private readonly products: ProductsService) {}

  // GET /products?category=tea,coffee&price[max]=7&sort=price
  @Get()
  @ValidateRequest(productFilter)
  @Responds([productResponse])
  list(@Validated() filter: Infer<typeof productFilter>): Promise<Product[]> {
    return this.products.search(filter);
  }

  @Get(':id')
  @ValidateRequest(idParam, { source: 'params' })
  @Responds(productResponse)
  show(@Param('id') id: number): Promise<Product> {
    return this.products.find(id);
  }

  @Post()
  @ApiBasicAuth()
  @ValidateRequest(StoreProduct)
  @Responds(productResponse)
  create(@Validated() product: Infer<StoreProduct>): Promise<Product> {
    return this.products.create(product);
  }

  @Patch(':id')
  @ApiBasicAuth()
  @ValidateRequest(idParam, { source: 'params' })
  @ValidateRequest(UpdateProduct)
  @Responds(productResponse)
  update(@Param('id') id: number, @Body() changes: Infer<UpdateProduct>): Promise<Product> {
    return this.products.update(id, changes);
  }
}
