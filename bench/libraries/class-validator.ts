import 'reflect-metadata';
import { plainToInstance, Type } from 'class-transformer';
import {
  ArrayMinSize,
  IsArray,
  IsBoolean,
  IsEmail,
  IsIn,
  IsInt,
  IsNumber,
  IsObject,
  IsOptional,
  IsString,
  IsUUID,
  Length,
  Matches,
  Max,
  MaxLength,
  Min,
  MinLength,
  ValidateNested,
  validateSync,
  type ValidationError,
} from 'class-validator';
import { CURRENCIES, type Form, ROLES } from '../workloads/index.js';
import type { Library } from './library.js';

export class SignUp {
  @IsString() @Length(1, 100) name!: string;
  @IsString() @Matches(/^[\w-]+$/) @Length(3, 30) username!: string;
  @IsEmail() email!: string;
  @IsString() @MinLength(8) password!: string;
  @IsInt() @Min(18) @Max(120) age!: number;
  @IsIn(ROLES) role!: string;
  @IsOptional() @IsBoolean() newsletter?: boolean;
}

class Customer {
  @IsString() @Length(1, 100) name!: string;
  @IsEmail() email!: string;
}

class Address {
  @IsString() @Length(1, 200) line1!: string;
  @IsString() @Length(1, 100) city!: string;
  @IsString() @Length(2, 2) country!: string;
}

class Item {
  @IsString() @Length(1, 32) sku!: string;
  @IsInt() @Min(1) @Max(999) qty!: number;
  @IsNumber() @Min(0) price!: number;
  @IsOptional() @IsString() @MaxLength(200) note?: string | null;
}

export class Order {
  @IsUUID() reference!: string;
  @IsIn(CURRENCIES) currency!: string;
  @IsObject() @ValidateNested() @Type(() => Customer) customer!: Customer;
  @IsObject() @ValidateNested() @Type(() => Address) address!: Address;
  @IsArray() @ArrayMinSize(1) @ValidateNested({ each: true }) @Type(() => Item) items!: Item[];
}

type Issue = { path: string; rule: string; message: string };

function flatten(errors: ValidationError[], prefix: string, issues: Issue[]): Issue[] {
  for (const { property, constraints = {}, children = [] } of errors) {
    for (const rule in constraints)
      issues.push({ path: prefix + property, rule, message: constraints[rule] });
    flatten(children, `${prefix}${property}.`, issues);
  }
  return issues;
}

export function create(form: Form): Library<{ instance: object; errors: ValidationError[] }, Issue> {
  const Dto = form === 'signUp' ? SignUp : Order;
  return {
    validate(input) {
      const instance = plainToInstance<object, unknown>(Dto, input);
      return { instance, errors: validateSync(instance, { whitelist: true }) };
    },
    data: ({ instance, errors }) => (errors.length === 0 ? instance : undefined),
    issues: ({ errors }) => flatten(errors, '', []),
    path: (issue) => issue.path,
    message: (issue) => issue.message,
  };
}
