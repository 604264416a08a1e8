import 'reflect-metadata';
import { NestFactory } from '@nestjs/core';
import { Module } from '@nestjs/common';
import { RuleBaseModule, Rules, ValidatorService } from 'nestjs-rulebase';
import { type Ours, readers } from './rulebase.js';

class Customer {
  @Rules('required|string|max:100') name!: string;
  @Rules('required|email') email!: string;
}

class Address {
  @Rules('required|string|max:200') line1!: string;
  @Rules('required|string|max:100') city!: string;
  @Rules('required|string|size:2') country!: string;
}

class Item {
  @Rules('required|string|max:32') sku!: string;
  @Rules('required|integer|between:1,999') qty!: number;
  @Rules('required|numeric|min:0') price!: number;
  @Rules('nullable|string|max:200') note?: string | null;
}

class Order {
  @Rules('required|uuid') reference!: string;
  @Rules('required|in:EUR,USD,GBP') currency!: string;
  @Rules('required', () => Customer) customer!: Customer;
  @Rules('required', () => Address) address!: Address;
  @Rules('required|array|min:1', () => Item) items!: Item[];
}

@Module({ imports: [RuleBaseModule.forRoot()] })
class AppModule {}

export async function create(): Promise<Ours> {
  const app = await NestFactory.createApplicationContext(AppModule, { logger: ['error'] });
  const validator = app.get(ValidatorService);
  return { ...readers, validate: (input) => validator.validateSync(input, Order) };
}
