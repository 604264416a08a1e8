import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { partial, Rule, rules, type RequestContext } from 'nestjs-rulebase';
import { Repository } from 'typeorm';
import { AdminRequest } from '../auth/admin.request.js';
import { Product } from './product.entity.js';

const SKU = 'required|string|alpha_dash:ascii|uppercase|max:20';

export const category = Rule.enum(['tea', 'coffee', 'kitchen']).named('Category');

const product = rules({
  sku: [SKU, 'unique:products,sku'],
  name: 'required|string|printable|max:120',
  category: ['required', category],
  price: 'required|decimal:0,2|between:0.01,9999.99',
  cost: 'nullable|decimal:0,2|min:0|lt:price',
});

export const productFilter = rules({
  search: 'string|printable|max:50',
  category: ['split|array|max:3', Rule.each(['required', category])],
  'price.min': 'numeric|between:0,10000',
  'price.max': 'numeric|between:0,10000',
  sort: 'in:name,price|default:name',
  page: 'integer|between:1,10000|default:1',
  perPage: 'integer|between:1,100|default:20',
});

@Injectable()
export class StoreProduct extends AdminRequest {
  rules() {
    return product;
  }
}

@Injectable()
export class UpdateProduct extends AdminRequest {
  constructor(@InjectRepository(Product) private readonly products: Repository<Product>) {
    super();
  }

  /** With it, `cost` is held below `price` even when only one of the two is sent. */
  storedRecord({ params }: RequestContext): Promise<Product | null> {
    return this.products.findOneBy({ id: Number(params.id) });
  }

  rules({ params }: RequestContext) {
    return partial({ ...product, sku: [SKU, Rule.unique(Product, 'sku').ignore(params.id)] });
  }
}
