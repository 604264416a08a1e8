import { Injectable, NotFoundException } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import type { Infer } from 'nestjs-rulebase';
import { In, Repository } from 'typeorm';
import { Product } from './product.entity.js';
import type { productFilter, StoreProduct, UpdateProduct } from './product.requests.js';

@Injectable()
export class ProductsService {
  constructor(@InjectRepository(Product) private readonly products: Repository<Product>) {}

  search({ search, category, price, sort, page, perPage }: Infer<typeof productFilter>): Promise<Product[]> {
    const query = this.products.createQueryBuilder('product');
    if (search) {
      const pattern = `%${search.replace(/[%_!]/g, '!$&')}%`;
      query.andWhere(`LOWER(product.name) LIKE LOWER(:pattern) ESCAPE '!'`, { pattern });
    }
    if (category?.length) query.andWhere({ category: In(category) });
    if (price?.min !== undefined) query.andWhere('product.price >= :min', { min: price.min });
    if (price?.max !== undefined) query.andWhere('product.price <= :max', { max: price.max });
    // `sort` is 'name' | 'price' and nothing else, so it is safe in SQL.
    query.orderBy(`product.${sort}`).addOrderBy('product.id');
    return query
      .offset((page - 1) * perPage)
      .limit(perPage)
      .getMany();
  }

  findAll(ids?: number[]): Promise<Product[]> {
    return this.products.find({ where: ids ? { id: In(ids) } : {}, order: { name: 'ASC' } });
  }

  async find(id: number): Promise<Product> {
    const product = await this.products.findOneBy({ id });
    if (!product) throw new NotFoundException(`There is no product ${id}.`);
    return product;
  }

  async create(fields: Infer<StoreProduct>): Promise<Product> {
    const { identifiers } = await this.products.insert(fields);
    return this.find(identifiers[0].id);
  }

  async update(id: number, changes: Infer<UpdateProduct>): Promise<Product> {
    if (Object.keys(changes).length > 0) await this.products.update(id, changes);
    return this.find(id);
  }
}
